namespace RGtd.Simulation;

/// <summary>Draws runs of a user's simulator. Lanes that no run needs stay 0.</summary>
internal sealed class SimulatorSamples(Simulator simulator, long seed, LaneLayout layout)
    : LaneSamples(simulator.FeatureCount, layout)
{
    private readonly Simulator.Cursor[] _cursors =
    [
        .. from run in Enumerable.Range(layout.FirstRun, layout.Runs)
           select simulator.Begin(new SplitMix(SplitMix.Key(seed, run))),
    ];

    private readonly double[] _features = new double[simulator.FeatureCount];
    private readonly double[] _next = new double[simulator.FeatureCount];

    /// <summary>One long trajectory, apart from every run's, whose moments stand in for a model.</summary>
    public static TransitionLog Reference(Simulator simulator, long seed, int rows)
    {
        Simulator.Cursor Begin() => simulator.Begin(new SplitMix(SplitMix.Key(seed, -1)));
        DrawnStep first = Begin()(new double[simulator.FeatureCount], new double[simulator.FeatureCount]);
        return new ReferenceLog(Begin, simulator.FeatureCount, rows, !double.IsNaN(first.TargetProbability));
    }

    /// <summary>The mean features of some start states, drawn apart from every run's.</summary>
    public static double[] MeanStart(Simulator simulator, long seed, int starts)
    {
        var random = new SplitMix(SplitMix.Key(seed, -2));
        var sum = new double[simulator.FeatureCount];
        var features = new double[sum.Length];
        var ignored = new double[sum.Length];
        for (int start = 0; start < starts; start++)
        {
            simulator.Begin(random)(features, ignored);
            System.Numerics.Tensors.TensorPrimitives.Add(sum, features, sum);
        }

        return Array.ConvertAll(sum, total => total / starts);
    }

    protected override void Draw(int rows)
    {
        Span<double> features = Features.Span, nextFeatures = NextFeatures.Span;
        for (int row = 0; row < rows; row++)
        {
            for (int lane = 0; lane < _cursors.Length; lane++)
            {
                DrawnStep step = _cursors[lane](_features, _next);
                if (Columns.NeedsProbabilities && double.IsNaN(step.TargetProbability))
                {
                    throw new ArgumentException("A rule needs the probabilities of each action, and their ratio is not enough. "
                        + "Give each Outcome a TargetProbability and a BehaviorProbability.");
                }

                Describe(row, lane, in step, simulator.Discount);
                int at = (row * Lanes) + lane;
                int first = ((at - (lane % Width)) * FeatureCount) + (lane % Width);
                for (int i = 0; i < FeatureCount; i++)
                {
                    (features[first + (i * Width)], nextFeatures[first + (i * Width)]) = (_features[i], _next[i]);
                }
            }
        }
    }

    private sealed class ReferenceLog(Func<Simulator.Cursor> begin, int featureCount, int rows, bool hasProbabilities)
        : TransitionLog
    {
        internal override long Rows => rows;

        internal override int Width => featureCount;

        internal override FeatureMap Features { get; } = new ColumnFeatures(featureCount);

        internal override Policy Target => Policy.Target;

        internal override bool HasProbabilities => hasProbabilities;

        internal override IEnumerable<StepBatch> Batches(PassOrder order, Func<StepBatch> emptyBatch)
        {
            Simulator.Cursor cursor = begin();
            for (int left = rows; left > 0;)
            {
                StepBatch batch = emptyBatch();
                batch.Count = Math.Min(left, batch.Capacity);
                left -= batch.Count;
                for (int row = 0; row < batch.Count; row++)
                {
                    DrawnStep drawn = cursor(batch.Columns.HereAt(row), batch.Columns.NextAt(row));
                    batch.StartWeights[row] = drawn.IsFirst ? 1 : 0;
                    batch.BeginsCluster[row] = drawn.IsFirst;
                    batch.BeginsTrajectory[row] = drawn.IsFirst;
                    batch.Rewards[row] = drawn.Reward;
                    batch.Behaviors[row] = drawn.BehaviorProbability;
                    batch.Targets[row] = drawn.TargetProbability;
                    batch.Ratios[row] = drawn.Ratio;
                    batch.Terminated[row] = drawn.Terminated;
                }

                yield return batch;
            }
        }
    }
}
