using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyTitle("EdgeEstimator.Core")]
[assembly: AssemblyVersion("1.2.0.0")]
[assembly: InternalsVisibleTo("EdgeEstimator.Firmware")]
