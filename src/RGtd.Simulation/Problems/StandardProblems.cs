namespace RGtd.Simulation;

/// <summary>What can be varied about the standard problems.</summary>
public sealed record StandardProblemOptions
{
    /// <summary>The seed from which <c>random</c>, <c>singular</c> and the Frozen Lake policies are drawn.</summary>
    public long Seed { get; init; }

    /// <summary>For <c>singular</c>: the condition number of M at which to stop short of singularity.</summary>
    public double? ConditionNumber { get; init; }

    /// <summary>For <c>singular</c>: how far along M's null space the weights start. The default is 100.</summary>
    public double? StartScale { get; init; }

    /// <summary>
    /// For <c>singular</c>: the first feature moves toward an eigenvector x until M is singular. By default xᵀDx = 1.
    /// With this, x is as long as that feature, which is about half as long.
    /// </summary>
    public bool ShortEigenvector { get; init; }
}

/// <summary>The problems of the R-GTD paper and of the gradient-TD literature.</summary>
public static class StandardProblems
{
    private static readonly OrderedDictionary<string, Func<StandardProblemOptions, ProblemDefinition>> Recipes = new()
    {
        ["random"] = options => RandomMdp.Regular(options.Seed),
        ["singular"] = Singular,
        ["toy"] = _ => SmallProblems.Toy(),
        ["baird"] = _ => SmallProblems.Baird(),
        ["frozen-lake"] = options => FrozenLake.Create(FrozenLake.Small, options.Seed),
        ["frozen-lake-8x8"] = options => FrozenLake.Create(FrozenLake.Large, options.Seed),
        ["boyan"] = _ => SmallProblems.Boyan(),
        ["walk-tabular"] = _ => Walk(features: 5, isOn: (state, i) => i == state),
        ["walk-inverted"] = _ => Walk(features: 5, isOn: (state, i) => i != state),
        ["walk-dependent"] = _ => Walk(features: 3, isOn: (state, i) => i <= state && state <= i + 2),
        [Collision.Name] = options => Collision.Draw(new SplitMix(SplitMix.Key(options.Seed, 0))),
        [FourRooms.Name] = _ => FourRooms.Create(hasHighVariance: false),
        [FourRooms.HighVarianceName] = _ => FourRooms.Create(hasHighVariance: true),
        [Cliff.Name] = _ => Cliff.Create(),
    };

    /// <summary>The names that <see cref="Create"/> takes.</summary>
    public static ImmutableArray<string> Names { get; } = [.. Recipes.Keys];

    /// <summary>Sutton and Barto's Mountain Car. Its state is a tuple of the position and the velocity.</summary>
    public static Simulator MountainCar
    {
        get
        {
            Simulator simulator = Simulation.MountainCar.CreateSimulator();
            simulator.Name = Simulation.MountainCar.Name;
            return simulator;
        }
    }

    /// <summary>Builds a problem. The same name and options always give the same problem.</summary>
    /// <exception cref="ArgumentException">
    /// The name is unknown, or an option is out of range or not the problem's.
    /// </exception>
    public static FiniteProblem Create(string name, StandardProblemOptions? options = null)
    {
        options ??= new();
        if (!Recipes.TryGetValue(name, out var recipe))
        {
            string choices = string.Join(", ", Names);
            throw new ArgumentException($"'{name}' is not a built-in problem. Choose from: {choices}.");
        }

        bool shapesSingular = (options.ConditionNumber ?? options.StartScale) is not null || options.ShortEigenvector;
        if (shapesSingular && name != "singular")
        {
            throw new ArgumentException(
                "Only the problem 'singular' takes a condition number, a start scale or a short eigenvector.");
        }

        // The name says how to build the problem again.
        return new(recipe(options) with
        {
            Name = name + (options.Seed == 0 ? "" : Invariant($" --problem-seed {options.Seed}"))
                + (options.ConditionNumber is null ? "" : Invariant($" --condition-number {options.ConditionNumber}"))
                + (options.StartScale is null ? "" : Invariant($" --start-scale {options.StartScale}"))
                + (options.ShortEigenvector ? " --short-eigenvector" : ""),
        })
        {
            Redraw = name == Collision.Name ? random => new(Collision.Draw(random)) : null,
            ControlTimeLimit = name == Cliff.Name ? Cliff.TimeLimit : null,
            PrefersTrajectories = name is Collision.Name or FourRooms.Name or FourRooms.HighVarianceName,
        };
    }

    private static ProblemDefinition Singular(StandardProblemOptions options) =>
        RandomMdp.Singular(options.Seed, options.ConditionNumber, options.StartScale ?? 100, options.ShortEigenvector);

    private static ProblemDefinition Walk(int features, Func<int, int, bool> isOn) =>
        SmallProblems.Walk(state => SmallProblems.Row(features, i => isOn(state, i) ? 1 : 0));
}
