namespace RGtd.Simulation;

/// <summary>A finite problem, one of its targets or a simulator, with what measures and judges its runs.</summary>
internal abstract class PredictionTask
{
    private readonly Lazy<FeatureView> _plain;
    private readonly Lazy<FeatureView> _rotated;

    protected PredictionTask(Experiment experiment)
    {
        // A rule that runs as written is there to be watched, so it keeps the user's features.
        bool mayRotate = experiment.MayRotate && experiment.Kernel != KernelChoice.Written;
        _plain = new(() => new(this, basis: null));
        _rotated = mayRotate ? new(() => Rotated(experiment.Options)) : _plain;
    }

    /// <summary>The name for reports.</summary>
    public abstract string Name { get; }

    public abstract double Discount { get; }

    /// <summary>The closed form that runs are measured against.</summary>
    public abstract ClosedForm Form { get; }

    /// <summary>θ* and the value error, where the true values are known.</summary>
    public abstract BestFit? Truth { get; }

    /// <summary>For a simulator: the estimated values of some states.</summary>
    public virtual ValueSample? Sample => null;

    public abstract double[] InitialWeights { get; }

    /// <summary>Null where there are no episodes, or no true values.</summary>
    public abstract StartOfEpisodes? Start { get; }

    public abstract double LargestReward { get; }

    /// <summary>The features of every state; null where they are not known beforehand.</summary>
    public virtual double[][]? FeatureRows => null;

    /// <summary>
    /// Whether the samples have the states and actions as often as the closed form supposes. If not, it says nothing of
    /// where runs end.
    /// </summary>
    public virtual bool ReachesItsForm => true;

    public abstract bool IsOnPolicy { get; }

    /// <summary>What is known to be wrong with it.</summary>
    public abstract IEnumerable<Finding> Warnings { get; }

    /// <summary>A hash of its numbers.</summary>
    public abstract string Sha256 { get; }

    public int FeatureCount => Form.FeatureCount;

    public MetricNorms MetricNorms => field ??= new(Form, Truth, Sample);

    public DivergenceJudge Judge => field ??= new(this);

    /// <summary>The features that an algorithm learns in. No other setting has a say in that.</summary>
    public FeatureView ViewOf(Algorithm algorithm) =>
        algorithm.Variant.Shape.IsRotatable ? _rotated.Value : _plain.Value;

    /// <summary>Starts drawing the transitions of some runs.</summary>
    /// <param name="features">What to give for each of <see cref="FeatureRows"/>.</param>
    public abstract LaneSamples Draw(LaneLayout layout, StateFeatures? features);

    private FeatureView Rotated(LearnerOptions options)
    {
        if (FeatureRows is not { } rows || Eigenbasis.Of(Form.Spectrum, rows, InitialWeights) is not { } basis)
        {
            return _plain.Value;
        }

        int size = KernelPlanner.PaddedSize(basis.ColumnCount, basis.RowCount, options);
        double Padded(int row, int column) => column < basis.ColumnCount ? basis[row, column] : 0;
        return new(this, Matrix.Build.Dense(basis.RowCount, size, Padded));
    }
}
