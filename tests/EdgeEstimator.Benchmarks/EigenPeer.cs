using System.Runtime.InteropServices;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Benchmarks;

/// <summary>One filter of peers.cpp, compiled for this processor and called once for a whole workload.</summary>
internal sealed unsafe class EigenPeer(string name, Workload workload)
{
    private static readonly nint Library = Compile();

    private readonly delegate* unmanaged<double*, double*, double*, int, void> _filter = (delegate* unmanaged<
        double*,
        double*,
        double*,
        int,
        void>)
        NativeLibrary.GetExport(Library, name);
    private readonly double[] _numbers = workload.Numbers();

    public void Run()
    {
        fixed (
            double* numbers = _numbers,
                readings = workload.Readings,
                positions = workload.Positions
        )
        {
            _filter(numbers, readings, positions, Workload.Length);
        }
    }

    private static nint Compile()
    {
        string library = Path.Combine(AppContext.BaseDirectory, "peers.so");
        ToolResult result = Tool.Finish(
            Tool.StartProgram(
                "g++",
                "-std=c++17",
                "-O3",
                "-march=native",
                "-DNDEBUG",
                "-shared",
                "-fPIC",
                "-I/usr/include/eigen3",
                Repository.PathOf("tests/EdgeEstimator.Benchmarks/peers.cpp"),
                "-o",
                library
            )
        );
        return result.ExitCode == 0
            ? NativeLibrary.Load(library)
            : throw new InvalidOperationException(
                $"Cannot compile the C++ peers. Install g++ and libeigen3-dev.\n{result.Error}"
            );
    }
}
