using BenchmarkDotNet.Attributes;

namespace RGtd.Benchmarks;

/// <summary>The time of one TDRC(λ) update in lanes, at 10 features, as a ratio to double precision.</summary>
public class TraceBenchmarks
{
    private readonly Workload _work = new(10);
    private LearnerSet _doubles = null!;
    private LearnerSet _singles = null!;

    [Params(0, 0.9)]
    public double TraceDecay { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Algorithm algorithm = Algorithm.Tdrc() with { TraceDecay = TraceDecay };
        _doubles = _work.Set(algorithm);
        _singles = _work.Set(algorithm with { Precision = Precision.Single });
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows * Workload.SetSize)]
    public void InDoublePrecision() => _doubles.Update(_work.Batch);

    [Benchmark(OperationsPerInvoke = Workload.Rows * Workload.SetSize)]
    public void InSinglePrecision() => _singles.Update(_work.Batch);
}
