namespace RGtd.Analysis;

/// <summary>The steps of <see cref="Solver.SolveLog"/>.</summary>
internal sealed class LogSolver(LogPasses passes, double discount, SolveOptions options, CancellationToken cancellation)
{
    public Solution Solve()
    {
        passes.Run(null);
        ClosedForm form = passes.ClosedForm(options.Importance);
        SaddlePoint point = form.SaddlePoint(options.C ?? form.AutomaticC);
        StartValue? start = EstimateStartValue(form, point);

        List<Warning> warnings = [.. passes.Summary.Warnings(discount), .. LogDiagnosis.Of(form, passes.Groups)];
        if (start is { Low: null })
        {
            warnings.Add(Catalogue.NoInterval(Bootstrap.FewestEpisodes));
        }

        return new(form, point, () => new(form, point.C, null, null), weights => passes.Summary.StartValue(weights), warnings)
        {
            StartValue = start,
            Transitions = passes.Summary.Rows,
        };
    }

    private StartValue? EstimateStartValue(ClosedForm form, SaddlePoint point)
    {
        if (passes.Summary.StartValue(point.Weights) is not { } estimate)
        {
            return null;
        }

        if (passes.Groups.Count(group => group.Episodes > 0) < Bootstrap.FewestEpisodes)
        {
            return new(estimate);
        }

        (double low, double high) =
            Bootstrap.Interval(form, passes.Groups, options.Importance, point.C, options.Seed, cancellation);
        return new(estimate) { Low = low, High = high };
    }
}
