using System.Reflection;

[assembly: AssemblyTitle("EdgeEstimator.Firmware")]
[assembly: AssemblyVersion("1.1.0.0")]
