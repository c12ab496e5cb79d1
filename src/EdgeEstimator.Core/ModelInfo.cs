using System;

namespace EdgeEstimator;

/// <summary>What the loop, the telemetry and every kind of estimator need to know about a model.</summary>
public sealed class ModelInfo
{
    internal const int MaximumStates = 12;
    internal const int MaximumChannels = 6;

    /// <summary>Only ranges, of which each channel costs little, may have so many.</summary>
    internal const int MostAnchors = 16;

    private readonly string[] _names;

    /// <summary>Describes a model.</summary>
    /// <param name="names">The name of each estimated quantity: ASCII letters, digits and underscores.</param>
    /// <param name="channelCount">Readings in one sample, from 1 to 16.</param>
    /// <param name="inputCount">Known inputs in one sample.</param>
    /// <param name="periodMicroseconds">Time between samples.</param>
    /// <param name="staleAfter">Samples that an estimate may coast before it is stale.</param>
    /// <param name="screen">Which readings are usable.</param>
    /// <param name="fingerprint">A hash of the model, by which a host recognises it on a board.</param>
    public ModelInfo(
        string[] names,
        int channelCount,
        int inputCount,
        long periodMicroseconds,
        int staleAfter,
        ReadingScreen screen,
        uint fingerprint
    )
    {
        if (
            names.Length < 1
            || channelCount < 1
            || channelCount > MostAnchors
            || inputCount < 0
            || periodMicroseconds < 1
            || staleAfter < 0
        )
        {
            throw new ArgumentException("A model needs at least one state, 1 to 16 channels and a positive period.");
        }

        _names = names;
        IsOnGlobe = names[0] == "latitude";
        StateCount = names.Length;
        ChannelCount = channelCount;
        InputCount = inputCount;
        PeriodMicroseconds = periodMicroseconds;
        StaleAfter = staleAfter;
        Screen = screen;
        Fingerprint = fingerprint;
    }

    /// <summary>The number of estimated quantities: the states, then any disturbances and parameters.</summary>
    public int StateCount { get; }

    /// <summary>Readings in one sample.</summary>
    public int ChannelCount { get; }

    /// <summary>Known inputs in one sample.</summary>
    public int InputCount { get; }

    /// <summary>Time between samples.</summary>
    public long PeriodMicroseconds { get; }

    /// <summary>Samples that an estimate may coast before it is stale.</summary>
    public int StaleAfter { get; }

    /// <summary>Which readings are usable.</summary>
    public ReadingScreen Screen { get; }

    /// <summary>A hash of the model, by which a host recognises it on a board.</summary>
    public uint Fingerprint { get; }

    /// <summary>Whether the first two states and channels are degrees, which need more digits than other numbers.</summary>
    internal bool IsOnGlobe { get; }

    /// <summary>The name of an estimated quantity.</summary>
    public string Name(int state) => _names[state];
}
