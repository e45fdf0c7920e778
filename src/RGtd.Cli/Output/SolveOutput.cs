namespace RGtd.Cli;

/// <summary>What <c>solve</c> has to say, before it is spelled as text or JSON.</summary>
internal sealed class SolveOutput
{
    /// <summary>Above this, the eigenvalues behind each algorithm's rate take longer than all the rest.</summary>
    public const int LargestWithRates = 64;

    // The first built-in rules share one M. Unasked, the others are shown only on a problem with λ.
    private const int RulesShownUnasked = 7;

    private readonly Algorithm[] _algorithms;

    /// <param name="solution">The solution for the first c.</param>
    /// <param name="problem">The problem; null for a log.</param>
    /// <param name="grid">The values of c, and the algorithms whose fixed points are wanted.</param>
    /// <param name="withDecades">Whether the path has each power of ten.</param>
    public SolveOutput(Solution solution, FiniteProblem? problem, SettingGrid grid, bool withDecades)
    {
        Solution = solution;
        Problem = problem;
        double[] asked = [.. grid.C.Select(c => c ?? Form.AutomaticC).Distinct()];
        Path = withDecades ? [.. asked.Union(Decades()).Order()] : asked.Length > 1 ? asked : [];
        Warnings = [.. solution.Findings.Union(asked.SelectMany(solution.FindingsFor))];
        NamesAlgorithms = grid.Algorithms.Count > 0;
        WithDynamics = Form.HasSpectrum && (NamesAlgorithms || Form.FeatureCount <= LargestWithRates);
        Algorithm[] compared = Compared(grid, Point.C, ofProblem: problem is not null);
        _algorithms = [.. compared.Where(Form.KnowsFixedPoint)];
        Warnings = [.. Warnings, .. compared.Except(_algorithms).Select(Catalogue.NoFixedPoint).Distinct()];
    }

    public Solution Solution { get; }

    /// <summary>Null for a log.</summary>
    public FiniteProblem? Problem { get; }

    /// <summary>Null for a problem.</summary>
    public LogReading? Reading { get; init; }

    /// <summary>The states in the order of the weights, if they were renumbered.</summary>
    public IReadOnlyList<string>? StateLabels { get; init; }

    /// <summary>The solution for each λ, where there are several.</summary>
    public Solution[] ByTraceDecay { get; init; } = [];

    /// <summary>Whether the user asked for the theory, however large.</summary>
    public bool WithTheory { get; init; }

    /// <summary>The values of c to show side by side.</summary>
    public double[] Path { get; }

    public Finding[] Warnings { get; }

    /// <summary>Whether the user asked for certain algorithms' fixed points.</summary>
    public bool NamesAlgorithms { get; }

    /// <summary>Whether the algorithms' rates are wanted.</summary>
    public bool WithDynamics { get; }

    public ClosedForm Form => Solution.ClosedForm;

    public SaddlePoint Point => Solution.SaddlePoint;

    public IEnumerable<FixedPoint> FixedPoints =>
        from algorithm in _algorithms
        let dynamics = WithDynamics && Dynamics.Exist(algorithm) ? Form.Dynamics(algorithm) : null
        select new FixedPoint(algorithm, WeightsOf(algorithm), dynamics);

    /// <summary>The algorithms whose fixed points are shown.</summary>
    public static Algorithm[] Compared(SettingGrid grid, double c, bool ofProblem)
    {
        bool withTraces = ofProblem && grid.TraceDecays.Any(decay => decay > 0);
        IReadOnlyList<string> unasked = withTraces ? Algorithm.Names : Algorithm.Names[..RulesShownUnasked];
        SettingGrid compared = grid with
        {
            Algorithms = grid.Algorithms.Count > 0 ? grid.Algorithms : unasked,
            C = [c],
            Importances = [grid.Importances is [var first, ..] ? first : Importance.All],
            StepSizes = [StepSize.Constant(1)],
        };
        return [.. compared.Expand().Select(setting => setting.Algorithm)];
    }

    private IEnumerable<double> Decades() => Enumerable.Range(-2, 40)
        .Select(power => Math.Pow(10, power))
        .TakeWhile(c => c < Form.AutomaticC)
        .Append(Form.AutomaticC);

    private ImmutableArray<double> WeightsOf(Algorithm algorithm) =>
        Form.For(algorithm).HasFixedPointFor(algorithm) ? Form.FixedPoint(algorithm) : [];

    /// <summary>
    /// Where an algorithm ends, and how it gets there. The weights are empty if it has no fixed point.
    /// </summary>
    public sealed record FixedPoint(Algorithm Algorithm, ImmutableArray<double> Weights, Dynamics? Dynamics);
}
