namespace EdgeEstimator.Firmware;

/// <summary>Where the firmware gets its readings.</summary>
internal enum Source
{
    /// <summary>A moving target with dropouts and spikes, which needs no sensor.</summary>
    Simulated,

    Vl53l0x,
    As5600,
    Encoder,

    /// <summary>
    /// An MPU-6050's tilt and rate about its X axis, and its acceleration along Z. Any of them may be used together.
    /// </summary>
    Mpu6050Tilt,
    Mpu6050Rate,
    Mpu6050Acceleration,

    /// <summary>The host's <c>hil</c> command, over the UART.</summary>
    HardwareInTheLoop,

    /// <summary>All six axes of an MPU-6050, for the model <c>imu</c>. It stands alone.</summary>
    Mpu6050Imu,
}
