using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace RGtd.Benchmarks;

/// <summary>The time of one R-GTD update on the specialized kernel, as a ratio to the fallback's.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
public class KernelBenchmarks
{
    private Workload _work = null!;
    private Learner _generic = null!;
    private Learner _specialized = null!;
    private LearnerSet _genericSet = null!;
    private LearnerSet _specializedSet = null!;

    [Params(4, 10, 16, 32, 64)]
    public int Features { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _work = new(Features);
        (_generic, _specialized) = (_work.Learner(KernelChoice.Generic), _work.Learner(KernelChoice.Specialized));
        (_genericSet, _specializedSet) = (_work.Set(KernelChoice.Generic), _work.Set(KernelChoice.Specialized));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    [BenchmarkCategory("batch")]
    public void BatchGeneric() => _generic.Update(_work.Batch);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    [BenchmarkCategory("batch")]
    public void BatchSpecialized() => _specialized.Update(_work.Batch);

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows * Workload.SetSize)]
    [BenchmarkCategory("lanes")]
    public void LanesGeneric() => _genericSet.Update(_work.Batch);

    [Benchmark(OperationsPerInvoke = Workload.Rows * Workload.SetSize)]
    [BenchmarkCategory("lanes")]
    public void LanesSpecialized() => _specializedSet.Update(_work.Batch);

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    [BenchmarkCategory("call")]
    public void CallGeneric() => _work.UpdateOneByOne(_generic);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    [BenchmarkCategory("call")]
    public void CallSpecialized() => _work.UpdateOneByOne(_specialized);
}
