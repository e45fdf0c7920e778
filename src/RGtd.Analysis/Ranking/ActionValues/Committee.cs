namespace RGtd.Analysis;

/// <summary>What one set of automatic features is made of, and how it is fitted.</summary>
/// <param name="Bumps">The number of bumps.</param>
/// <param name="Width">Their squared width, in squared distances between centres.</param>
/// <param name="Stretch">An axis is scaled by its influence to this power.</param>
/// <param name="Axes">The most axes that the bumps go by.</param>
/// <param name="HasRamps">Whether each column has a curve, and not just a line.</param>
/// <param name="IsFocused">Whether steps count for little that a candidate would not take.</param>
internal sealed record Recipe(
    int Bumps, double Width, double Stretch, int Axes = int.MaxValue, bool HasRamps = true, bool IsFocused = false);

/// <summary>
/// Fits action values on several sets of automatic features. Rough fits first find the axes along which the values
/// change, and the states that the candidates visit, so that the bumps can be narrow and many there.
/// </summary>
internal sealed class Committee
{
    // The most weights that the columns alone may take: their numbers and labels, times the actions.
    private const int MostPlainWeights = 3000;

    private const int MostActions = 64;
    private const int RoughRounds = 2;
    private const int MostRoughSteps = 30_000;
    private const int SampleSize = 3000;

    // What a step counts for in a focused fit if the candidate would never take it.
    private const double Unfocused = 0.05;

    private static readonly Recipe Rough = new(Bumps: 60, Width: 8, Stretch: 0.25, HasRamps: false);

    // Draws of one recipe share its bias, and so agree on a wrong value. These differ in kind, so that their spread
    // shows the features' error. The costliest come first.
    private static readonly Recipe[] Recipes =
    [
        new(Bumps: 160, Width: 4, Stretch: 0.25, HasRamps: false, IsFocused: true),
        new(Bumps: 160, Width: 2.5, Stretch: 0.25),
        new(Bumps: 130, Width: 2.5, Stretch: 0.5),
        new(Bumps: 100, Width: 2.5, Stretch: 0.25, Axes: 2),
    ];

    private readonly long _seed;
    private readonly ParallelJobs _jobs;
    private double[] _influences;
    private int[] _visited;

    /// <param name="table">The log.</param>
    /// <param name="weights">How much each step counts.</param>
    /// <param name="seed">Fixes the draws.</param>
    /// <param name="jobs">The threads.</param>
    /// <exception cref="ArgumentException">The state is too wide for so many actions.</exception>
    public Committee(DecisionTable table, double[] weights, long seed, ParallelJobs jobs)
    {
        RefuseTooWide(table);
        _seed = seed;
        _jobs = jobs;
        _influences = [.. table.State.Axes.Select(_ => 1.0)];
        _visited = table.Steps;

        var random = new SplitMix(SplitMix.Key(seed, stream: -1));
        int[] steps = Array.FindAll(table.Steps, _ => random.Next(table.Steps.Length) < MostRoughSteps);
        DecisionTable sample = table with { Steps = steps };
        DenseValues? rough = null;
        for (int round = 0; round < RoughRounds; round++)
        {
            rough = Solve(sample, weights, Rough, random);
            _influences = rough.Influences(random.GetItems(steps, SampleSize));
        }

        _visited = Visited(sample, rough!.Fits(), random);
    }

    public static string Method => Invariant($"{Recipes.Length} sets of automatic features");

    /// <summary>The axes' scales by which states are near or far.</summary>
    public double[] Scales => ScalesOf(Rough);

    /// <summary>For each candidate, its fit on each set of features.</summary>
    public ActionFit[][] Fit(DecisionTable table, double[] weights)
    {
        ActionFit[] FitAll(Recipe recipe, int member) =>
            Solve(table, weights, recipe, new SplitMix(SplitMix.Key(_seed, member))).Fits();
        ActionFit[][] members = _jobs.Map(Recipes, FitAll, share: 1);
        return [.. table.Candidates.Select((_, candidate) => Array.ConvertAll(members, fits => fits[candidate]))];
    }

    /// <summary>One set of features will do for the policy that made the log.</summary>
    public ActionFit FitOnce(DecisionTable table, double[] weights) =>
        Solve(table, weights, Recipes[1], new SplitMix(SplitMix.Key(_seed, stream: -2))).Fits().Single();

    private static void RefuseTooWide(DecisionTable table)
    {
        int actions = table.Actions.Length;
        if (actions > MostActions || (long)table.State.FirstRamp * actions > MostPlainWeights)
        {
            throw new ArgumentException(
                Invariant($"The state has {table.State.FirstRamp:N0} numbers and labels, and there are {actions} ")
                + Invariant($"actions. With more than one step, the limits are {MostActions} actions, and ")
                + Invariant($"{MostPlainWeights:N0} for the product. Group actions or labels, or --ignore columns."));
        }
    }

    /// <summary>Draws steps by their weights, with as many for each candidate. One without a fit takes any.</summary>
    private static int[] Visited(DecisionTable table, ActionFit[] fits, Random random)
    {
        IEnumerable<int> Drawn(ActionFit fit)
        {
            double total = 0;
            double[] running = Array.ConvertAll(table.Steps, step => total += Math.Abs(fit.Weights[step]));
            int Draw(int _) => ~Array.BinarySearch(running, random.NextDouble() * total);
            return double.IsNormal(total)
                ? Enumerable.Range(0, SampleSize).Select(Draw).Select(place => table.Steps[Math.Max(0, place)])
                : random.GetItems(table.Steps, SampleSize);
        }

        return [.. fits.SelectMany(Drawn)];
    }

    private double[] ScalesOf(Recipe recipe)
    {
        double least = _influences.OrderDescending().Take(recipe.Axes).LastOrDefault();
        return Array.ConvertAll(_influences, influence => influence < least ? 0 : Math.Pow(influence, recipe.Stretch));
    }

    private DenseValues Solve(DecisionTable table, double[] weights, Recipe recipe, Random random)
    {
        var features = new AutomaticFeatures(table, recipe, ScalesOf(recipe), _visited, random);
        ActionSums Focused(Candidate candidate)
        {
            double Fondness(int step) =>
                candidate.At(step)[table.Rows[step].Action] / TensorPrimitives.Max(candidate.At(step));
            double[] own = table.Each(table.Steps, step => weights[step] * (Unfocused + Fondness(step)));
            return new(table, [candidate], own, features.Count);
        }

        ActionSums[] sums = recipe.IsFocused
            ? Array.ConvertAll(table.Candidates, Focused)
            : [new(table, table.Candidates, weights, features.Count)];
        return new(table, features, sums, _jobs.Cancellation);
    }
}
