namespace RGtd.Cli;

/// <summary>What <c>solve</c> has to say, before it is spelled as text or JSON.</summary>
/// <param name="solutions">The solution for each λ, at the first c.</param>
/// <param name="log">Null for a problem.</param>
/// <param name="grid">The values of c, and the algorithms whose fixed points are wanted.</param>
/// <param name="withDecades">Whether the path has each power of ten.</param>
/// <param name="withTheory">Whether the user asked for the theory, however large.</param>
internal sealed class SolveOutput(
    Solution[] solutions, LogFile? log, SettingGrid grid, bool withDecades = false, bool withTheory = false)
{
    /// <summary>Above this, the eigenvalues behind each algorithm's rate take longer than all the rest.</summary>
    public const int LargestWithRates = 64;

    // The first built-in rules share one M. Unasked, the others are shown only on a problem with λ.
    private const int RulesShownUnasked = 7;

    private readonly Algorithm[] _compared =
        Compared(grid, solutions[0].SaddlePoint.C, ofProblem: solutions[0].Problem is not null);

    public Solution Solution => solutions[0];

    /// <summary>Null for a log.</summary>
    public FiniteProblem? Problem => Solution.Problem;

    /// <summary>Null for a problem.</summary>
    public LogReading? Reading => log?.Reading;

    /// <summary>The states in the order of the weights, if they were renumbered.</summary>
    public IReadOnlyList<string>? StateLabels => log?.StateLabels ?? Problem?.StateLabels;

    /// <summary>The solution for each λ, where there are several.</summary>
    public Solution[] ByTraceDecay => solutions.Length > 1 ? solutions : [];

    public bool WithTheory => withTheory;

    /// <summary>The values of c to show side by side.</summary>
    public double[] Path => withDecades ? [.. AskedC.Union(Decades()).Order()] : AskedC.Length > 1 ? AskedC : [];

    public Finding[] Warnings => field ??=
    [
        .. Solution.Findings.Union(AskedC.SelectMany(c => EquationDiagnosis.OfShrinkage(Form, c))),
        .. _compared.Where(each => !Form.KnowsFixedPoint(each)).Select(Catalogue.NoFixedPoint).Distinct(),
    ];

    /// <summary>Whether the user asked for certain algorithms' fixed points.</summary>
    public bool NamesAlgorithms => grid.Algorithms.Count > 0;

    public ClosedForm Form => Solution.ClosedForm;

    public SaddlePoint Point => Solution.SaddlePoint;

    public IEnumerable<FixedPoint> FixedPoints =>
        from algorithm in _compared.Where(Form.KnowsFixedPoint)
        let dynamics = WithDynamics && Dynamics.Exist(algorithm) ? Form.Dynamics(algorithm) : null
        select new FixedPoint(algorithm, WeightsOf(algorithm), dynamics);

    private double[] AskedC => [.. grid.C.Select(c => c ?? Form.AutomaticC).Distinct()];

    /// <summary>Whether the algorithms' rates are wanted.</summary>
    private bool WithDynamics => Form.HasSpectrum && (NamesAlgorithms || Form.FeatureCount <= LargestWithRates);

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
