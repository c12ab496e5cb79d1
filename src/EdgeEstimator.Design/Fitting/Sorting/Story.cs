namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>What a reading is.</summary>
internal enum Role
{
    Good,

    /// <summary>The first good reading at a new place.</summary>
    Jump,

    /// <summary>The last reading again, because the target has stopped.</summary>
    Rest,

    /// <summary>The last reading again, because the sensor has nothing new or is frozen.</summary>
    Held,

    /// <summary>A false reading.</summary>
    Stray,

    /// <summary>A false reading that agrees with the one before.</summary>
    Run,
}

/// <summary>Where one way of explaining the readings so far has led. Time is in periods.</summary>
internal record struct Story
{
    /// <summary>Its log-likelihood.</summary>
    public double Score;
    public Role Role;

    /// <summary>False until a reading has been believed.</summary>
    public bool HasTrack;

    /// <summary>A Kalman filter of the track, the variance of a good reading, and how agile the target is now.</summary>
    public double Position,
        Velocity,
        Ppp,
        Ppv,
        Pvv,
        Noise;
    public int Rung;

    /// <summary>Where the last jump began, and the variance by which the track then missed a reading anyway.</summary>
    public double LeftAt,
        Spread;

    /// <summary>The level of the last false readings, their variance, and how many of them agreed.</summary>
    public double FalseLevel,
        FalseNoise;
    public int FalseCount;
    public bool FalseRepeats;

    public void Predict(double time, double agility)
    {
        agility *= time;
        Position += Velocity * time;
        Ppp += time * (Ppv + Ppv + (time * (Pvv + (agility / 3))));
        Ppv += time * (Pvv + (0.5 * agility));
        Pvv += agility;
    }

    public void Fuse(double miss, double noise)
    {
        double inverse = 1 / (Ppp + noise);
        Position += Ppp * inverse * miss;
        Velocity += Ppv * inverse * miss;
        Pvv = Math.Max(Pvv - (Ppv * inverse * Ppv), 1e-12 * Pvv);
        Ppv *= noise * inverse;
        Ppp *= noise * inverse;
    }

    public void Place(double position) => (Position, Ppp, Ppv, HasTrack) = (position, Noise, 0, true);
}
