namespace RGtd.CompilerServices;

/// <summary>Something that a rule remembers.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleField(string name, bool isTrace, bool isShared)
{
    /// <summary>Whether it starts at θ₀, though it is not θ.</summary>
    public bool StartsAtWeights { get; init; }

    internal string Name => name;

    internal bool IsTrace => isTrace;

    /// <summary>Whether learners on one stream, with one λ and one importance form, keep it only once.</summary>
    internal bool IsShared => isShared;
}

/// <summary>A rule as compiled for λ = 0, or for any λ.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RuleVariant
{
    private protected RuleVariant()
    {
    }

    /// <summary>The vectors that it keeps: θ first, and the traces last.</summary>
    public required IReadOnlyList<RuleField> Vectors { get; init; }

    /// <summary>The numbers that it keeps.</summary>
    public required IReadOnlyList<RuleField> Scalars { get; init; }

    /// <summary>The numbers of a step that it reads.</summary>
    public required IReadOnlyList<StepColumn> Columns { get; init; }

    /// <summary>Works out the numbers that rest on the setting alone.</summary>
    public required Func<RuleSetting, double[]> Terms { get; init; }

    /// <summary>What is known of its bodies.</summary>
    public required BodyShape Shape { get; init; }

    /// <summary>Whether it needs consecutive steps.</summary>
    internal bool Remembers => Vectors.Concat(Scalars).Any(each => each.IsTrace) || Columns.Contains(StepColumn.First);

    internal int SharedVectors => Vectors.Count(each => each.IsShared);

    internal bool NeedsProbabilities => Columns.Any(column => column >= StepColumn.TargetProbability);

    internal bool ReadsRatio => NeedsProbabilities || Columns.Any(column => column <= StepColumn.Ratio);

    /// <summary>The assembly that its code is in.</summary>
    internal abstract System.Reflection.Assembly Source { get; }

    internal double[] TermsOf(Algorithm algorithm) => Terms(new(algorithm));

    /// <summary>−1 if it keeps no number of that name.</summary>
    internal int PlaceOfScalar(string name) => Scalars.Select(each => each.Name).ToList().IndexOf(name);

    /// <summary>−1 if it keeps no vector of that name.</summary>
    internal int PlaceOfVector(string name) => Vectors.Select(each => each.Name).ToList().IndexOf(name);

    /// <summary>Takes a step in its sparse form.</summary>
    internal abstract void Apply(SparseStep step);

    /// <summary>Joins that form with the sweeps over a number of active features.</summary>
    internal abstract Routine<AgentRound> KernelForAgents<TSweeps>()
        where TSweeps : struct, IActiveSweeps;

    /// <summary>Joins its code with the sweeps of a size.</summary>
    internal abstract LaneBank CreateBank<TSize>(KernelPlan plan, int learners)
        where TSize : struct, ISize;
}
