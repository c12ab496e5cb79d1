namespace EdgeEstimator.Devices.Emulation;

/// <summary>The world's side of an emulated sensor.</summary>
internal interface IEmulatedChip
{
    /// <summary>An unplugged chip answers nothing, and forgets its settings.</summary>
    bool IsPlugged { get; set; }

    /// <summary>
    /// Sets what the chip measures from now on, in its own unit. NaN is a measurement that fails in
    /// the chip's usual way.
    /// </summary>
    void Sense(double value);

    /// <summary>The same for any output of a chip that has several.</summary>
    void Sense(int output, double value) => Sense(value);
}
