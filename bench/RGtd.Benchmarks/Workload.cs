namespace RGtd.Benchmarks;

/// <summary>Transitions in memory, of the same number and distribution as the C baseline's, in ordinary arrays.</summary>
internal sealed class Workload
{
    public const int Rows = 2048;
    public const double Discount = 0.9;
    public const int SetSize = 32;

    private readonly int _featureCount;
    private readonly double[] _features;
    private readonly double[] _next;
    private readonly double[] _rewards;
    private readonly double[] _ratios;

    public Workload(int featureCount)
    {
        var random = new Random(1);
        double[] Uniform(int count, double low) => [.. Enumerable.Range(0, count).Select(_ => low + (2 * random.NextDouble()))];
        (_featureCount, _features, _next) = (featureCount, Uniform(Rows * featureCount, -1), Uniform(Rows * featureCount, -1));
        (_rewards, _ratios) = (Uniform(Rows, -1), Uniform(Rows, 0));
    }

    public TransitionBatch Batch => new(_features, _rewards, _next, _ratios);

    // A learner that diverged would skip its work, so the step shrinks where the features are many.
    private double Step => Math.Min(1e-3, 0.1 / _featureCount);

    public Learner Learner(KernelChoice kernel, string rule = "rgtd") => new(_featureCount, Discount, Rule(rule), StepSize.Constant(Step), new() { Kernel = kernel });

    public LearnerSet Set(KernelChoice kernel, string rule = "rgtd") => new(
        _featureCount, Discount, Enumerable.Range(1, SetSize).Select(i => new Setting(Rule(rule), StepSize.Constant(Step * i / SetSize))), new() { Kernel = kernel });

    public LearnerSet Set(Algorithm algorithm) =>
        new(_featureCount, Discount, Enumerable.Range(1, SetSize).Select(i => new Setting(algorithm, StepSize.Constant(Step * i / SetSize))));

    public void UpdateOneByOne(Learner learner)
    {
        for (int row = 0; row < Rows; row++)
        {
            learner.Update(_features.AsSpan(row * _featureCount, _featureCount), _rewards[row], _next.AsSpan(row * _featureCount, _featureCount), _ratios[row]);
        }
    }

    private static Algorithm Rule(string name) => Algorithm.FromName(name, Algorithm.ParameterNameOf(name) == "c" ? 1 : null);
}
