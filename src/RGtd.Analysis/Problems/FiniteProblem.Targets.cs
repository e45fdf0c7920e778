namespace RGtd.Analysis;

// A target is a problem of its own, on its region. It has the whole problem's states, features and behavior.
public sealed partial class FiniteProblem
{
    private FiniteProblem(FiniteProblem whole, TargetDefinition target, double[][]? policy)
    {
        _table = new(whole._table, target);
        Whole = whole;
        Name = target.Name;
        Discount = Guard.Discount(target.Discount ?? whole.Discount);
        Warnings = [];

        IsTabular = whole.IsTabular;
        FeatureCount = whole.FeatureCount;
        InitialWeights = whole.InitialWeights;
        _featureRows = new(() => InRegion(whole.FeatureRows));

        Target = _table.Policy(policy, "target");
        Behavior = InRegion(whole.Behavior);
        Chain = new(Edges, Target);

        HasOwnDistribution = whole.HasOwnDistribution;
        Distribution = Weighs(whole.Distribution)
            ? WithoutTerminalStates([.. whole.Distribution])
            : throw new ArgumentException("the behavior never enters its region, so nothing can be learned of it.");
        Start = Weighs(whole.Start) ? whole.Start : [];
        HasStartValue = whole.HasStartValue && !Start.IsEmpty;
        HasIteratedWeights = whole.HasIteratedWeights;
        Endless = FindEndless();
        RefuseWhatCannotBeLearned();
        Values = TrueValues();
    }

    /// <summary>
    /// The predictions that the behavior feeds, each as a problem on its own region; empty where there is only one.
    /// </summary>
    /// <remarks>An experiment on one of them sees its share of the whole problem's stream.</remarks>
    public ImmutableArray<FiniteProblem> Targets { get; } = [];

    /// <summary>The problem that this is a target of.</summary>
    internal FiniteProblem? Whole { get; }

    /// <summary>The name, with that of the whole problem.</summary>
    internal string FullName => Whole is null ? Name : $"{Whole.Name}, target {Name}";

    /// <summary>One of the <see cref="Targets"/>.</summary>
    /// <exception cref="ArgumentException">There is none of that name.</exception>
    public FiniteProblem TargetNamed(string name)
    {
        const int MostNamed = 20;
        if (Targets.FirstOrDefault(target => target.Name == name) is { } found)
        {
            return found;
        }

        string names = string.Join(", ", Targets.Take(MostNamed).Select(target => target.Name));
        string more = Targets.Length > MostNamed ? Invariant($" and {Targets.Length - MostNamed:N0} more") : "";
        string choices = Targets.IsEmpty ? "It has no list of targets." : $"Choose from: {names}{more}.";
        throw new ArgumentException($"'{name}' is not a target of {Name}. {choices}");
    }

    /// <summary>Does some work on this target. A refusal gets its name.</summary>
    internal T Naming<T>(Func<T> work) => Naming(Name, work);

    private static T Naming<T>(string target, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"target '{target}': {error.Message}", error);
        }
    }

    private ImmutableArray<FiniteProblem> TargetsOf(ProblemDefinition definition)
    {
        IReadOnlyList<TargetDefinition> targets = definition.Targets;
        long cells = targets.Count * (((long)StateCount * ActionCount) + Edges.Length);
        Guard.InRange(targets.Count, 0, Limits.Targets, "The number of targets");
        Guard.InRange(cells, 0, Limits.TargetCells, "The number of targets times that of choices and edges");

        HashSet<string> names = [];
        FiniteProblem Checked(TargetDefinition target)
        {
            if (string.IsNullOrWhiteSpace(target?.Name))
            {
                throw new ArgumentException(Invariant($"targets[{names.Count}] has no name."));
            }

            FiniteProblem Create() => names.Add(target.Name)
                ? new(this, target, target.Target ?? definition.Target)
                : throw new ArgumentException("another target has that name.");
            return Naming(target.Name, Create);
        }

        return [.. targets.Select(Checked)];
    }

    /// <summary>A problem with one target only warns of these. Among many, that would be lost in the mean.</summary>
    private void RefuseWhatCannotBeLearned()
    {
        if (PolicyGaps.Find(Target, Behavior, state => Distribution[state] > 0) is { } gaps)
        {
            throw new ArgumentException(
                $"it takes action {_table.Action(gaps.FirstAction)} in state {_table.State(gaps.FirstState)}, "
                + "which the behavior never does, so that part of its value cannot be learned.");
        }

        if (Endless >= 0)
        {
            throw new ArgumentException(
                $"gamma is 1, but from state {_table.State(Endless)} it never ends. "
                + "Lower its gamma, or give it terminal states that its policy reaches.");
        }
    }

    private bool Weighs(ImmutableArray<double> weights) => weights.Where((_, state) => !Terminal[state]).Sum() > 0;

    /// <summary>The rows of a table, with zeros for the states outside the region.</summary>
    private double[][] InRegion(double[][] table)
    {
        var zeros = new double[table[0].Length];
        return [.. table.Select((row, state) => Terminal[state] ? zeros : row)];
    }
}
