using BenchmarkDotNet.Attributes;

namespace RGtd.Benchmarks;

/// <summary>The time of one update with 32 active features out of a million, scattered so that the caches do not help.</summary>
public class SparseBenchmarks
{
    private const int Features = 1_000_000;
    private const int Active = 32;
    private const int Rows = 65_536;

    private int[] _indices = [];
    private double[] _values = [];
    private SparseLearner _learner = null!;

    [Params("rgtd", "rgtd-reduced", "ridge", "tdrc")]
    public string Rule { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        _indices = [.. Enumerable.Range(0, 2 * Rows * Active).Select(_ => random.Next(Features))];
        _values = [.. _indices.Select(_ => random.NextDouble())];
        _learner = new(Features, Workload.Discount, Algorithm.FromName(Rule, Algorithm.ParameterNameOf(Rule) == "c" ? 1 : null), StepSize.Constant(1e-3));
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public double Update()
    {
        for (int row = 0; row < Rows; row++)
        {
            _learner.Update(State(2 * row), _values[row], State((2 * row) + 1));
        }

        // This throws if the learner has diverged, and so skipped its work.
        return _learner.Value(State(0));
    }

    private SparseFeatures State(int number) => new(_indices.AsSpan(number * Active, Active), _values.AsSpan(number * Active, Active));
}
