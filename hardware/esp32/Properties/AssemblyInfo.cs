using System.Reflection;

[assembly: AssemblyTitle("EdgeEstimator.Firmware")]
[assembly: AssemblyVersion("1.2.0.0")]
