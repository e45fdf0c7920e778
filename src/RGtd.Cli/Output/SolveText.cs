using RGtd.Analysis;

namespace RGtd.Cli;

/// <summary>What <c>solve</c> prints for people.</summary>
internal static class SolveText
{
    public static void Print(Terminal terminal, SolveOutput output)
    {
        (Solution solution, ClosedForm form, SaddlePoint point) = (output.Solution, output.Form, output.Point);
        string size = output.Problem is { } problem ? $"{problem.Name}: {Show.Count(problem.StateCount, "state")}" : Show.Count(solution.Transitions ?? 0, "transition");
        terminal.Line($"{size}, {Show.Count(form.FeatureCount, "feature")} of rank {form.FeatureRank}; M has rank {form.Rank}\n");
        StartValue? start = solution.StartValue;
        (string Title, string Value)[] facts =
        [
            ("start value", Show.Number(start?.Estimate)),
            ("  95% interval", start?.Low is null ? "" : $"{Show.Number(start.Low)} to {Show.Number(start.High)}"),
            ("  true", Show.Number(start?.True)),
            ("c", $"{point.C:G6}{(point.C == form.AutomaticC ? " (auto)" : "")}, which shrinks the values by {100 * point.Shrinkage:G2}%"),
            ("theta", Show.List(point.Weights)),
            (output.Problem is null ? "limit (LSTD)" : "limit", Show.List(form.Limit)),
            ("  where determined", form.DeterminedLimit.SequenceEqual(form.Limit) ? "" : Show.List(form.DeterminedLimit)),
            ("GTD2, least norm", form.NullSpace.IsEmpty ? "" : $"{Show.List(form.Gtd2Solution)}, free in {Show.Count(form.NullSpace.Length, "direction")}"),
            ("best fit to V", Show.List(solution.ProjectedWeights)),
            ("value error", Show.Number(solution.ValueError)),
            ("MSPBE", Show.Number(form.Mspbe(point.Weights.AsSpan()))),
            ("sigma", $"{Show.Number(form.SingularValues[0])} down to {Show.Number(form.SingularValues[^1])}"),
        ];
        terminal.Table(facts.Where(fact => fact.Value != "").Select(fact => (string[])[fact.Title, fact.Value]));
        if (start?.Low is not null)
        {
            terminal.Line("\n" + SolveOutput.IntervalCaveat);
        }

        Section(terminal, ["c", start is null ? "" : "start value", "shrinkage", "theta"], output.Path.Select(form.SaddlePoint).Select(each =>
            (string[])[$"{each.C:G6}", Show.Number(solution.StartValueOf(each.Weights.AsSpan())), $"{100 * each.Shrinkage:G3}%", Show.List(each.Weights)]));

        Bounds bounds = solution.Bounds;
        (string Title, ErrorBound? Bound)[] rows =
            [("from the limit (exact)", bounds.Shrinkage), ("from GTD2's solutions (lemma)", bounds.Distance), ("from the best fit (theorem)", bounds.Prediction)];
        Section(terminal, ["distance of the values", "actual", "bound"], rows.Where(row => row.Bound is not null).Select(row =>
            (string[])[row.Title, Show.Number(row.Bound?.Error), Show.Number(row.Bound?.UpperBound)]));

        Section(terminal, ["algorithm", start is null ? "MSPBE" : "start value", .. output.WithDynamics ? (string[])["rate", "largest stable step"] : []], output.FixedPoints.Select(row => (string[])
        [
            (row.Algorithm with { Importance = Algorithm.FromName(row.Algorithm.Name, row.Algorithm.Parameter).Importance }).ToString(),
            row.Weights.IsEmpty ? "no fixed point" : Show.Number(solution.StartValueOf(row.Weights.AsSpan()) ?? form.Mspbe(row.Weights.AsSpan())),
            Show.Number(row.Dynamics?.ConvergenceRate),
            row.Dynamics?.ConvergenceRate < 0 ? "none: diverges" : Show.Number(row.Dynamics?.LargestStableStepSize),
        ]));
    }

    private static void Section(Terminal terminal, string[] header, IEnumerable<string[]> rows)
    {
        if (rows.ToArray() is [_, ..] body)
        {
            terminal.Line();
            terminal.Table([header, .. body]);
        }
    }
}
