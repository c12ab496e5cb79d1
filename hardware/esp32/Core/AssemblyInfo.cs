using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyTitle("EdgeEstimator.Core")]
[assembly: AssemblyVersion("1.1.0.0")]
[assembly: InternalsVisibleTo("EdgeEstimator.Firmware")]
