using EdgeEstimator.Maths;

namespace EdgeEstimator.Fusion;

/// <summary>Judges the position sensors against each other, and joins those that agree into one estimate.</summary>
internal sealed class Referee
{
    /// <summary>Tracks agree within four standard deviations.</summary>
    private const double GateSquared = 16;

    /// <summary>
    /// A sensor denies a leap if its reading lies three times nearer to the old course than to the new.
    /// </summary>
    private const double NearerSquared = 9;

    /// <summary>
    /// A track that is this many times less sure than another, in variance, has been coasting and cannot lead.
    /// </summary>
    private const double Unsure = 100;

    /// <summary>
    /// The readings after which a leap that nobody denies is forgotten, and a track that came back
    /// from an outage is sure.
    /// </summary>
    private const int ReadingsToTrust = 25;
    private const int ReadingsToReturn = 6;

    /// <summary>
    /// Sensors that disagree for this many seconds, and this many periods, have moved against each other for good.
    /// </summary>
    private const double LeastPatience = 30;
    private const double LeastPatientPeriods = 300;

    /// <summary>Tracks of one target lag alike, so about this share of their error is common.</summary>
    private const double Common = 0.4;

    public double Position,
        Velocity,
        Variance,
        VelocityVariance;

    /// <summary>The best sensor that is healthy now. The others are used only if they agree with it.</summary>
    public SensorTrack Anchor;

    /// <summary>From the most accurate to the least.</summary>
    private readonly SensorTrack[] _ranked;
    private readonly SensorTrack _first;
    private readonly double _turn,
        _patience;

    public Referee(SensorTrack[] tracks, double turn, double period)
    {
        _first = Anchor = tracks[0];
        _turn = turn;
        _patience = LeastPatientPeriods * period < LeastPatience ? LeastPatience : LeastPatientPeriods * period;
        _ranked = new SensorTrack[tracks.Length];
        for (int i = 0; i < tracks.Length; i++)
        {
            int at = i;
            for (; at > 0 && tracks[i].Outranks(_ranked[at - 1]); at--)
            {
                _ranked[at] = _ranked[at - 1];
            }

            _ranked[at] = tracks[i];
        }
    }

    /// <summary>Follows the tracks' steps. A reading whose track is not used becomes rejected.</summary>
    public void Decide(double seconds)
    {
        for (int rank = 0; _ranked.Length > 1 && rank < _ranked.Length; rank++)
        {
            Review(rank);
        }

        Anchor = ChooseAnchor();
        double weights = 0,
            offset = 0,
            velocity = 0,
            own = 0,
            common = 0,
            ownOfVelocity = 0,
            commonOfVelocity = 0;
        for (int rank = 0; rank < _ranked.Length; rank++)
        {
            SensorTrack track = _ranked[rank];
            if (track != Anchor && !Admits(rank, seconds))
            {
                track.Status =
                    track.Status == SampleStatus.Missing || !track.KnowsBias ? track.Status : SampleStatus.Rejected;
                continue;
            }

            // Squared, since a weaker track errs partly as the better one does, and so adds less than
            // its variance promises.
            double ratio = Anchor.Variance / track.Variance,
                weight = track.IsBackup && !Anchor.IsBackup && Anchor.IsFollowing ? 0 : ratio * ratio;
            track.Apart = 0;
            weights += weight;
            offset += weight * Apart(track.Position, Anchor.Position);
            velocity += weight * track.Velocity;
            own += weight * weight * track.Variance;
            common += weight * track.Variance;
            ownOfVelocity += weight * weight * track.VelocityVariance;
            commonOfVelocity += weight * track.VelocityVariance;
        }

        double share = 1 / weights;
        Position = Anchor.Position + (offset * share);
        Velocity = velocity * share;
        Variance = share * (((1 - Common) * own * share) + (Common * common));
        VelocityVariance = share * (((1 - Common) * ownOfVelocity * share) + (Common * commonOfVelocity));
    }

    private double Apart(double value, double from) => Circle.Difference(value, from, _turn);

    private double Squared(double value, double from)
    {
        double apart = Apart(value, from);
        return apart * apart;
    }

    private void Review(int rank)
    {
        SensorTrack track = _ranked[rank];
        track.Standing = track.HasLeapt ? Standing.Doubted : track.Standing;
        for (int other = 0; other < _ranked.Length && track.Standing != Standing.Trusted; other++)
        {
            SensorTrack witness = _ranked[other];
            if (
                other == rank
                || (witness.IsBackup && !track.IsBackup)
                || !track.KnowsBias
                || !witness.KnowsBias
                || !HasSeenTheLeap(witness, track)
            )
            {
                continue;
            }

            double miss = Squared(witness.Says, track.Position);
            if (miss < GateSquared * (witness.Noise + witness.BiasVariance + track.Variance))
            {
                // Two rangers may both lose their echo, so a better one that does not believe what
                // it sees is waited for.
                track.Standing =
                    witness.IsBelieved ? Standing.Trusted
                    : other < rank ? Standing.Overruled
                    : track.Standing;
            }
            else if (
                Denies(witness, track, miss) && (other < rank || track.Restarted || track.Believed < ReadingsToReturn)
            )
            {
                track.Standing = Standing.Overruled;
            }
        }

        bool hasReturned =
            track.Standing == Standing.Overruled && !track.Restarted && track.Believed == ReadingsToReturn && rank == 0;
        bool isForgotten = track.Standing == Standing.Doubted && track.Believed >= ReadingsToTrust;
        track.Standing = hasReturned || isForgotten ? Standing.Trusted : track.Standing;
    }

    private static bool HasSeenTheLeap(SensorTrack witness, SensorTrack track) =>
        witness.IsFresh
        && witness.HasEstimate
        && witness.SinceReading + witness.Delay < track.SinceLeap + track.Delay + (0.5 * track.Period);

    /// <summary>
    /// A witness that is thought to be stuck still counts if it stands where the other was: a resting
    /// sonar repeats itself.
    /// </summary>
    private bool Denies(SensorTrack witness, SensorTrack track, double miss) =>
        witness.Standing == Standing.Trusted
        && NearerSquared * Squared(witness.Says, witness.IsBelieved ? witness.Position : track.LeftAt) < miss;

    private static bool IsUsable(SensorTrack track) =>
        track.HasEstimate && track.KnowsBias && track.Standing != Standing.Overruled;

    private SensorTrack ChooseAnchor()
    {
        double least = double.MaxValue;
        for (int rank = 0; rank < _ranked.Length; rank++)
        {
            least = IsUsable(_ranked[rank]) && _ranked[rank].Variance < least ? _ranked[rank].Variance : least;
        }

        SensorTrack? any = null;
        for (int rank = 0; rank < _ranked.Length; rank++)
        {
            SensorTrack track = _ranked[rank];
            if (IsUsable(track) && (track.IsFollowing || track.Variance * (1 / Unsure) <= least) && !Yields(rank))
            {
                return track;
            }

            any = any == null && track.HasEstimate ? track : any;
        }

        // Until the first sensor gives the zero, another's is better than none.
        return any ?? _first;
    }

    /// <summary>
    /// Whether a sensor leaves the lead to a lesser one: it has fallen silent or turned noisy, or
    /// two others outvote it.
    /// </summary>
    private bool Yields(int rank)
    {
        SensorTrack track = _ranked[rank];
        SensorTrack? dissenter = null;
        for (int next = rank + 1; next < _ranked.Length; next++)
        {
            SensorTrack other = _ranked[next];
            if (
                !IsUsable(other)
                || !other.IsFollowing
                || other.Standing != Standing.Trusted
                || other.Believed < ReadingsToTrust
            )
            {
                continue;
            }

            double apart = Squared(other.Position, track.Position);
            bool dissents = GateSquared * (other.Noise + other.BiasVariance + track.Noise) < apart;
            bool isOutvoted =
                dissents && dissenter != null && NearerSquared * Squared(other.Position, dissenter.Position) < apart;
            if (
                isOutvoted
                || (!track.IsFresh && other.Variance < track.Variance)
                || (track.HasTurnedNoisy && other.Noise + other.BiasVariance < track.Noise)
            )
            {
                return true;
            }

            dissenter = dissents ? other : dissenter;
        }

        return false;
    }

    /// <summary>Whether a track other than the anchor is used. Its bias is learnt on the way.</summary>
    private bool Admits(int rank, double seconds)
    {
        SensorTrack track = _ranked[rank],
            anchor = Anchor;
        bool isCompared =
            track.Status != SampleStatus.Missing && track.IsBelieved && anchor.IsFresh && anchor.IsBelieved;
        bool areSettled = isCompared && track.Believed >= ReadingsToReturn && anchor.Believed >= ReadingsToReturn;
        track.Apart += track.IsFresh ? seconds : 0;
        if (_patience < track.Apart && track.Status != SampleStatus.Missing && track.IsBelieved)
        {
            // The better sensor has its way from now on, and the other's bias is learnt anew.
            track.Standing = Standing.Trusted;
            track.KnowsBias &= !isCompared || RankOf(anchor) > rank || track == _first;
            track.Apart = 0;
        }

        if (!track.KnowsBias && areSettled && anchor.KnowsBias)
        {
            track.Align(anchor);
        }

        if (
            !IsUsable(track)
            || GateSquared * (track.Variance + anchor.Variance) < Squared(track.Position, anchor.Position)
        )
        {
            return false;
        }

        if (isCompared && RankOf(anchor) < rank)
        {
            track.Compare(anchor);
        }

        return true;
    }

    private int RankOf(SensorTrack track)
    {
        int rank = 0;
        while (_ranked[rank] != track)
        {
            rank++;
        }

        return rank;
    }
}
