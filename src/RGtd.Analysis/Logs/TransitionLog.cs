namespace RGtd.Analysis;

/// <summary>Logged transitions with their features. RGtd.Data reads files as such logs.</summary>
public abstract class TransitionLog
{
    private protected TransitionLog()
    {
    }

    /// <summary>The number of features.</summary>
    public int FeatureCount => Features.Count;

    /// <summary>How a step's state becomes φ.</summary>
    internal abstract FeatureMap Features { get; }

    /// <summary>About how many steps a pass has.</summary>
    internal virtual long Rows => Transitions.Order?.Length ?? Transitions.Count;

    /// <summary>How many columns describe a state; 0 where states have numbers.</summary>
    internal virtual int Width => Transitions.Columns.Length;

    /// <summary>The policy whose value is wanted. For a log without ratios it is the behavior.</summary>
    internal virtual Policy Target => Transitions.Ratios is null ? Policy.Behavior : Policy.Target;

    /// <summary>Whether the rows have π and μ, and not only their ratio.</summary>
    internal virtual bool HasProbabilities => Transitions.Targets is not null;

    /// <summary>False if no row is the start of an episode.</summary>
    internal virtual bool HasEpisodes => Transitions.RowsMarked(StepMarks.Start).Any();

    internal bool HasWeights => Transitions.Weights is not null;

    /// <summary>Whether the rewards are costs.</summary>
    internal virtual bool LowerIsBetter => false;

    /// <summary>The number of steps that values are to be summed over, if the log was read for that.</summary>
    internal virtual int? Horizon => null;

    /// <summary>The option that makes one state of the log's state and its time, if it has both.</summary>
    internal virtual string? StateWithTime => null;

    /// <summary>What the reader noticed.</summary>
    internal virtual IEnumerable<Finding> Warnings => [];

    /// <summary>A log that draws its steps as they are asked for has none, and overrides all that needs them.</summary>
    internal virtual Transitions Transitions => throw new NotSupportedException();

    /// <summary>Copies transitions from memory.</summary>
    /// <param name="featureCount">The number of features.</param>
    /// <param name="batch">The transitions.</param>
    /// <param name="episodeStarts">Whether each row is the first of an episode; empty if there are no episodes.</param>
    /// <exception cref="ArgumentException">
    /// A length is wrong, a number is not finite or a ratio is negative.
    /// </exception>
    public static TransitionLog FromBatch(
        int featureCount, TransitionBatch batch, ReadOnlySpan<bool> episodeStarts = default)
    {
        batch.CheckShape(Guard.FeatureCount(featureCount, Guard.MaxDenseFeatures));
        batch.CheckFinite(featureCount);
        int starts = episodeStarts.IsEmpty ? batch.Count : episodeStarts.Length;
        Guard.InRange(starts, batch.Count, batch.Count, "The length of episodeStarts");

        double[] targets = [.. batch.TargetProbabilities];
        double[] behaviors = [.. batch.BehaviorProbabilities];
        double[] ratios = batch.Ratios.IsEmpty ? [.. targets.Zip(behaviors, (pi, mu) => pi / mu)] : [.. batch.Ratios];
        static LargeArray<double>? IfGiven(double[] column) => column.Length == 0 ? null : new(column);
        var transitions = new Transitions(new(MarksOf(featureCount, batch, episodeStarts)), new([.. batch.Rewards]))
        {
            Columns = ColumnsOf(batch.Features, featureCount),
            NextColumns = ColumnsOf(batch.NextFeatures, featureCount),
            Ratios = IfGiven(ratios),
            Targets = IfGiven(targets),
            Behaviors = IfGiven(behaviors),
        };
        return Of(transitions, new ColumnFeatures(featureCount));
    }

    internal static TransitionLog Of(Transitions steps, FeatureMap features) => new InMemory(steps, features);

    /// <summary>Fills one batch after another, from a source of empty ones.</summary>
    internal virtual IEnumerable<StepBatch> Batches(PassOrder order, Func<StepBatch> emptyBatch) =>
        Transitions.Batches(order, emptyBatch);

    /// <summary>Says so if traces would be cut at most steps.</summary>
    internal IEnumerable<Finding> OfTraces()
    {
        int successors = Transitions.RowsMarked(StepMarks.Successor).Count();
        int broken = successors - Transitions.RowsMarked(StepMarks.Joined).Count();
        return 2L * broken > successors ? [Catalogue.BrokenTrajectories(broken, Transitions.Count)] : [];
    }

    private static StepMarks[] MarksOf(int width, TransitionBatch batch, ReadOnlySpan<bool> starts)
    {
        var marks = new StepMarks[batch.Count];
        for (int row = 0; row < marks.Length; row++)
        {
            bool isStart = !starts.IsEmpty && starts[row];
            bool isSuccessor = row > 0 && !isStart && (marks[row - 1] & StepMarks.Ended) == 0;
            ReadOnlySpan<double> reached = isSuccessor ? batch.NextFeatures.Slice((row - 1) * width, width) : [];
            bool joins = batch.Features.Slice(row * width, width).SequenceEqual(reached);
            marks[row] |= isStart ? StepMarks.First | StepMarks.Start | StepMarks.BeginsCluster : 0;
            marks[row] |= isSuccessor ? StepMarks.Successor : 0;
            marks[row] |= joins ? StepMarks.Joined : 0;
            marks[row] |= !batch.Terminated.IsEmpty && batch.Terminated[row] ? StepMarks.Terminated : 0;
            marks[row] |= !batch.Truncated.IsEmpty && batch.Truncated[row] ? StepMarks.Truncated : 0;
        }

        return marks;
    }

    private static LargeArray<double>[] ColumnsOf(ReadOnlySpan<double> rows, int width)
    {
        double[] cells = [.. rows];
        LargeArray<double> Column(int column) =>
            ColumnMemory.Heap.Array(cells.Length / width, row => cells[(row * width) + column]);
        return [.. Enumerable.Range(0, width).Select(Column)];
    }

    private sealed class InMemory(Transitions transitions, FeatureMap features) : TransitionLog
    {
        internal override FeatureMap Features => features;

        internal override Transitions Transitions => transitions;
    }
}
