using RGtd.Analysis;

namespace RGtd.Cli;

/// <summary>What <c>solve</c> has to say, before it is spelled as text or JSON.</summary>
/// <param name="Solution">The solution for the first c.</param>
/// <param name="Problem">The problem; null for a log.</param>
/// <param name="Path">Further values of c.</param>
/// <param name="Algorithms">The algorithms whose fixed points are wanted.</param>
/// <param name="WithDynamics">Whether their rates are wanted too.</param>
internal sealed record SolveOutput(Solution Solution, FiniteProblem? Problem, double[] Path, Algorithm[] Algorithms, bool WithDynamics)
{
    public const string IntervalCaveat = "The 95% bootstrap interval covers sampling error only. It leaves out the error of the features and the shrinkage from c.";

    public required Warning[] Warnings { get; init; }

    public ClosedForm Form => Solution.ClosedForm;

    public SaddlePoint Point => Solution.SaddlePoint;

    /// <summary>Each algorithm with its fixed point, which is empty if it has none, and its dynamics.</summary>
    public IEnumerable<(Algorithm Algorithm, ImmutableArray<double> Weights, Dynamics? Dynamics)> FixedPoints => Algorithms.Select(algorithm => (
        algorithm,
        algorithm.Name == "tdrc" ? Form.TdrcSolution(algorithm.Parameter!.Value) : algorithm.Name == "td" && !Form.IsSolvable ? [] : Form.FixedPoint(algorithm),
        WithDynamics ? Form.Dynamics(algorithm) : null));
}
