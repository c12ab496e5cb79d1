using EdgeEstimator.Maths;

namespace EdgeEstimator.Fusion;

/// <summary>Judges the position sensors against each other, and joins those that agree into one estimate.</summary>
internal sealed class Referee
{
    /// <summary>Tracks agree within four standard deviations.</summary>
    private const double GateSquared = 16;

    /// <summary>A sensor denies a leap if its reading lies three times nearer to the old course than the new.</summary>
    private const double NearerSquared = 9;

    /// <summary>A track with this many times the variance of another has been coasting, and cannot lead.</summary>
    private const double Unsure = 100;

    /// <summary>The readings after which a leap that nobody denies is forgotten, and a track is sure again.</summary>
    private const int ReadingsToTrust = 25;
    private const int ReadingsToReturn = 6;

    /// <summary>Sensors that disagree for this many seconds, and this many periods, have shifted for good.</summary>
    private const double LeastPatience = 30;
    private const double LeastPatientPeriods = 300;

    /// <summary>Tracks of one target lag alike, so about this share of their error is common.</summary>
    private const double Common = 0.4;

    /// <summary>No track's variance counts for less of the anchor's than this, or a weight's square could overflow.</summary>
    private const double LeastShare = 1e-6;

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
            tracks[i].Rank = i;
            while (tracks[i].Rank > 0 && tracks[i].Outranks(_ranked[tracks[i].Rank - 1]))
            {
                SensorTrack passed = _ranked[--tracks[i].Rank];
                _ranked[++passed.Rank] = passed;
            }

            _ranked[tracks[i].Rank] = tracks[i];
        }
    }

    /// <summary>Follows the tracks' steps. A reading whose track is not used becomes rejected.</summary>
    public void Decide(double seconds)
    {
        if (_ranked.Length == 1)
        {
            Position = _first.Position;
            Variance = _first.Variance;
            Velocity = _first.Follower.Velocity;
            VelocityVariance = _first.Follower.VelocityVariance;
            return;
        }

        foreach (SensorTrack track in _ranked)
        {
            Review(track);
        }

        SensorTrack anchor = ChooseAnchor();
        Anchor = anchor = anchor.IsFollowing && !anchor.IsAtItsLimit ? anchor : StandIn(anchor);
        double weights = 0,
            squares = 0;
        Position = Velocity = Variance = 0;
        foreach (SensorTrack track in _ranked)
        {
            Reconcile(track, seconds);
            if (track != anchor && !Agrees(track))
            {
                bool isMeeting = !track.KnowsBias && anchor.IsFollowing;
                track.Status = track.Status == SampleStatus.Missing || isMeeting ? track.Status : SampleStatus.Rejected;
                continue;
            }

            if (anchor.Rank < track.Rank && IsComparable(track))
            {
                track.Compare(anchor);
            }

            // Squared, since a weaker track errs partly as the better one does, and so adds less than it promises.
            double ratio = anchor.Variance / (track.Variance + (LeastShare * anchor.Variance)),
                weight = track.IsBackup && !anchor.IsBackup && anchor.IsFollowing ? 0 : ratio * ratio;
            track.Apart = 0;
            weights += weight;
            Position += weight * Circle.Difference(track.Position, anchor.Position, _turn);
            Velocity += weight * track.Follower.Velocity;
            Variance += weight * track.Variance;
            squares += weight * weight * track.Variance;
        }

        Position = anchor.Position + (Position / weights);
        Velocity /= weights;
        Variance = (((1 - Common) * squares / weights) + (Common * Variance)) / weights;
        VelocityVariance = anchor.Follower.VelocityVariance * (Variance / anchor.Variance);
    }

    private double Squared(double value, double from)
    {
        double apart = Circle.Difference(value, from, _turn);
        return apart * apart;
    }

    /// <summary>Asks the other sensors whether they too have seen a track's leap.</summary>
    private void Review(SensorTrack track)
    {
        track.Standing = track.HasLeapt ? Standing.Doubted : track.Standing;
        bool isUnsure = track.Restarted || track.Believed < ReadingsToReturn;
        foreach (SensorTrack witness in _ranked)
        {
            if (track.Standing == Standing.Trusted || witness == track || !witness.CanWitness(track))
            {
                continue;
            }

            // One that looks stuck still counts if it stands where the other was: a resting sonar repeats itself.
            double miss = Squared(witness.Says, track.Position),
                stay = Squared(witness.Says, witness.IsBelieved ? witness.Position : track.LeftAt);
            bool isBetter = witness.Rank < track.Rank,
                agrees = miss < GateSquared * (witness.Noise + witness.BiasVariance + track.Variance),
                denies = witness.Standing == Standing.Trusted && NearerSquared * stay < miss && (isBetter || isUnsure);

            // Two rangers may both lose their echo, so a better one that does not believe what it sees is waited for.
            track.Standing =
                agrees && witness.IsBelieved ? Standing.Trusted
                : (agrees ? isBetter : denies) ? Standing.Overruled
                : track.Standing;
        }

        bool hasReturned = track.Rank == 0 && !track.Restarted && track.Believed == ReadingsToReturn;
        bool isCleared = track.Standing == Standing.Overruled ? hasReturned : track.Believed >= ReadingsToTrust;
        track.Standing = isCleared ? Standing.Trusted : track.Standing;
    }

    private SensorTrack ChooseAnchor()
    {
        double least = double.MaxValue;
        foreach (SensorTrack track in _ranked)
        {
            least = track.IsUsable && track.Variance < least ? track.Variance : least;
        }

        SensorTrack? any = null;
        foreach (SensorTrack track in _ranked)
        {
            if (track.IsUsable && (track.IsFollowing || track.Variance * (1 / Unsure) <= least) && !Yields(track))
            {
                return track;
            }

            any = any == null && track.HasEstimate ? track : any;
        }

        // Until the first sensor gives the zero, another's is better than none.
        return any ?? _first;
    }

    /// <summary>A healthy sensor that is the only one left is used, even if its bias is not known.</summary>
    private SensorTrack StandIn(SensorTrack failed)
    {
        // One that was overruled waits until the other has been silent for longer than a brief disagreement.
        bool stillDenies = failed.Follower.Rhythm.Age < Disagreement.LeastPatience;
        foreach (SensorTrack track in _ranked)
        {
            bool mustWait = track.IsUsable ? !failed.IsAtItsLimit : track.Standing == Standing.Overruled && stillDenies;
            if (!track.IsFollowing || track.IsAtItsLimit || mustWait)
            {
                continue;
            }

            if (!track.KnowsBias && failed.HasEstimate && (!track.StandsIn || track.Believed <= ReadingsToReturn))
            {
                // It is taken to share the others' zero, unless their last word rules that out.
                double apart = Circle.Difference(track.Position + track.Bias, failed.Position, _turn);
                bool isRuledOut = GateSquared * (track.Variance + failed.Variance) < apart * apart;
                track.MoveBias((isRuledOut ? apart : 0) - track.Bias);
            }

            // An offset that is only guessed must not put the target within the reach of a ranger that cannot see it.
            double beyond = Circle.Difference(track.Position, failed.Says, _turn);
            bool isWithin =
                failed.IsAtItsLimit && beyond * failed.Says < 0 && GateSquared * track.Variance < beyond * beyond;
            track.MoveBias(isWithin && !track.KnowsBias ? beyond : 0);
            track.StandsIn = true;
            track.Standing = Standing.Trusted;
            return track;
        }

        return failed;
    }

    /// <summary>Whether a sensor leaves the lead to a lesser one: it is silent or noisy, or two outvote it.</summary>
    private bool Yields(SensorTrack track)
    {
        SensorTrack? dissenter = null;
        for (int rank = track.Rank + 1; rank < _ranked.Length; rank++)
        {
            SensorTrack other = _ranked[rank];
            double apart = Squared(other.Position, track.Position),
                noise = other.Noise + other.BiasVariance;
            bool isSound = other.IsUsable && other.IsFollowing && other.Standing == Standing.Trusted,
                dissents = GateSquared * (noise + track.Noise) < apart,
                isSeconded = dissenter != null && NearerSquared * Squared(other.Position, dissenter.Position) < apart,
                isFresher = !track.IsFresh && other.Variance < track.Variance;
            isSound &= other.Believed >= ReadingsToTrust;
            if (isSound && ((dissents && isSeconded) || isFresher || (track.HasTurnedNoisy && noise < track.Noise)))
            {
                return true;
            }

            dissenter = isSound && dissents ? other : dissenter;
        }

        return false;
    }

    /// <summary>Gives a track a bias beside the anchor's: at first, and again when they have long been apart.</summary>
    private void Reconcile(SensorTrack track, double seconds)
    {
        track.Apart += track.IsFresh && track != Anchor ? seconds : 0;
        if (_patience < track.Apart && track.Status != SampleStatus.Missing && track.IsBelieved)
        {
            track.Standing = Standing.Trusted;
            track.KnowsBias &= !IsComparable(track) || track.Rank < Anchor.Rank || track == _first;
            track.Apart = 0;
        }

        bool areSettled = track.Believed >= ReadingsToReturn && Anchor.Believed >= ReadingsToReturn;
        if (!track.KnowsBias && Anchor.KnowsBias && areSettled && IsComparable(track))
        {
            track.Align(Anchor);
        }
    }

    private bool IsComparable(SensorTrack track) =>
        track.Status != SampleStatus.Missing && track.IsTelling && Anchor.IsFresh && Anchor.IsTelling;

    private bool Agrees(SensorTrack track) =>
        track.IsUsable
        && Squared(track.Position, Anchor.Position)
            <= (track.IsAtItsLimit ? 0.25 : 1) * GateSquared * (track.Variance + Anchor.Variance);
}
