namespace RGtd.Benchmarks;

/// <summary>Transitions in memory, of the same number and distribution as the C baseline's, in plain arrays.</summary>
internal sealed class Workload
{
    public const int Rows = 2048;
    public const double Discount = 0.9;
    private const int SetSize = 32;

    private readonly int _featureCount;
    private readonly double[] _features;
    private readonly double[] _next;
    private readonly double[] _rewards;
    private readonly double[] _ratios;

    /// <param name="isTrajectory">Whether each row starts where the last one ended, as traces need.</param>
    public Workload(int featureCount, bool isTrajectory = false)
    {
        var random = new Random(1);
        double[] Uniform(int count, double low) =>
            [.. Enumerable.Range(0, count).Select(_ => low + (2 * random.NextDouble()))];
        _featureCount = featureCount;
        _features = Uniform(Rows * featureCount, -1);
        _next = isTrajectory
            ? [.. _features[featureCount..], .. _features[..featureCount]]
            : Uniform(Rows * featureCount, -1);
        _rewards = Uniform(Rows, -1);
        _ratios = Uniform(Rows, 0);
    }

    private TransitionBatch Batch => new(_features, _rewards, _next, _ratios);

    // A learner that diverged would skip its work, so the step shrinks where the features are many.
    private double Step => Math.Min(1e-3, 0.1 / _featureCount);

    public static Algorithm Rule(string name) =>
        Algorithm.FromName(name, Algorithm.ParameterNameOf(name) == "c" ? 1 : null);

    /// <summary>One learner as a contender. Reading its weights fails if it has diverged.</summary>
    public Func<double> Learner(Algorithm algorithm, KernelChoice kernel = KernelChoice.Auto)
    {
        var options = new LearnerOptions { Kernel = kernel };
        var learner = new Learner(_featureCount, Discount, algorithm, StepSize.Constant(Step), options);
        return Race.Timed(Rows, () =>
        {
            learner.Update(Batch);
            _ = learner.Weights;
        });
    }

    /// <summary>32 settings as a contender.</summary>
    public Func<double> Set(Algorithm algorithm, KernelChoice kernel = KernelChoice.Auto)
    {
        Setting SettingOf(int member) => new(algorithm, StepSize.Constant(Step * member / SetSize));
        IEnumerable<Setting> settings = Enumerable.Range(1, SetSize).Select(SettingOf);
        var set = new LearnerSet(_featureCount, Discount, settings, new() { Kernel = kernel });
        return Race.Timed(Rows * SetSize, () => set.Update(Batch));
    }
}
