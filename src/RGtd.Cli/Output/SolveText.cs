using RGtd.Analysis;

namespace RGtd.Cli;

/// <summary>What <c>solve</c> prints for people.</summary>
internal sealed class SolveText(Terminal terminal, SolveOutput output)
{
    private readonly Solution _solution = output.Solution;
    private readonly ClosedForm _form = output.Form;
    private readonly SaddlePoint _point = output.Point;
    private readonly StartValue? _start = output.Solution.StartValue;

    public void Print()
    {
        PrintHeading();
        PrintFacts();
        PrintPath();
        PrintBounds();
        PrintAlgorithms();
    }

    private void PrintHeading()
    {
        string size = output.Problem is { } problem
            ? $"{problem.Name}: {Show.Count(problem.StateCount, "state")}"
            : Show.Count(_solution.Transitions ?? 0, "transition");
        string features = Show.Count(_form.FeatureCount, "feature");
        terminal.Line($"{size}, {features} of rank {_form.FeatureRank}; M has rank {_form.Rank}\n");
    }

    private void PrintFacts()
    {
        string origin = _point.C == _form.AutomaticC ? " (auto)" : "";
        string freedom = Show.Count(_form.NullSpace.Length, "direction");
        terminal.Facts(
        [
            ("start value", Show.Number(_start?.Estimate)),
            ("  95% interval", _start?.Low is null ? "" : $"{Show.Number(_start.Low)} to {Show.Number(_start.High)}"),
            ("  true", Show.Number(_start?.True)),
            ("c", $"{_point.C:G6}{origin}, which shrinks the values by {100 * _point.Shrinkage:G2}%"),
            ("theta", Show.List(_point.Weights)),
            (output.Problem is null ? "limit (LSTD)" : "limit", Show.List(_form.Limit)),
            ("  where determined", _form.DeterminedLimit.SequenceEqual(_form.Limit) ? "" : Show.List(_form.DeterminedLimit)),
            ("GTD2, least norm", _form.NullSpace.IsEmpty ? "" : $"{Show.List(_form.Gtd2Solution)}, free in {freedom}"),
            ("best fit to V", Show.List(_solution.ProjectedWeights)),
            ("value error", Show.Number(_solution.ValueError)),
            ("MSPBE", Show.Number(_form.Mspbe(_point.Weights.AsSpan()))),
            ("sigma", $"{Show.Number(_form.SingularValues.Max())} down to {Show.Number(_form.SingularValues.Min())}"),
        ]);
        if (_start?.Low is not null)
        {
            terminal.Line("\n" + SolveOutput.IntervalCaveat);
        }
    }

    private void PrintPath()
    {
        string[] Row(SaddlePoint point) =>
        [
            $"{point.C:G6}",
            Show.Number(_solution.StartValueOf(point.Weights.AsSpan())),
            $"{100 * point.Shrinkage:G3}%",
            Show.List(point.Weights),
        ];

        string[] header = ["c", _start is null ? "" : "start value", "shrinkage", "theta"];
        terminal.Section(header, output.Path.Select(_form.SaddlePoint).Select(Row));
    }

    private void PrintBounds()
    {
        Bounds bounds = _solution.Bounds;
        (string Title, ErrorBound? Bound)[] all =
        [
            ("from the limit (exact)", bounds.Shrinkage),
            ("from GTD2's solutions (lemma)", bounds.Distance),
            ("from the best fit (theorem)", bounds.Prediction),
        ];
        IEnumerable<string[]> rows =
            from each in all
            where each.Bound is not null
            select new[] { each.Title, Show.Number(each.Bound?.Error), Show.Number(each.Bound?.UpperBound) };
        terminal.Section(["distance of the values", "actual", "bound"], rows);
    }

    private void PrintAlgorithms()
    {
        string[] rates = output.WithDynamics ? ["rate", "largest stable step"] : [];
        string[] header = ["algorithm", _start is null ? "MSPBE" : "start value", .. rates];
        terminal.Section(header, output.FixedPoints.Select(AlgorithmRow));
    }

    private string[] AlgorithmRow(SolveOutput.FixedPoint point)
    {
        // All rows are in the same importance form, so the names need not say it.
        Algorithm plain = point.Algorithm with { Importance = point.Algorithm.Rule.Info.DefaultImportance };
        ReadOnlySpan<double> weights = point.Weights.AsSpan();
        return
        [
            plain.ToString(),
            weights.IsEmpty ? "no fixed point" : Show.Number(_solution.StartValueOf(weights) ?? _form.Mspbe(weights)),
            Show.Number(point.Dynamics?.ConvergenceRate),
            point.Dynamics?.ConvergenceRate < 0 ? "none: diverges" : Show.Number(point.Dynamics?.LargestStableStepSize),
        ];
    }
}
