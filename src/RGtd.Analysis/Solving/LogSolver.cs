namespace RGtd.Analysis;

/// <summary>The steps of <see cref="Solver.SolveLog"/>.</summary>
internal static class LogSolver
{
    public static Solution Solve(
        TransitionLog log, double discount, SolveOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        var plan = new PassPlan(discount) { WithBehavior = log.HasEpisodes && log.HasRatios, Repeats = log.HasEpisodes };
        var passes = new LogPasses(log, plan, progress, cancellation) { Planned = log.HasEpisodes ? 2 : 1 };
        passes.Gather();

        ClosedForm form = passes.ClosedForm(options.Importance);
        List<Warning> warnings = [.. passes.Summary.Warnings(discount), .. LogDiagnosis.Of(passes, options.Importance)];

        bool mayForget = options is { C: null, Importance: Importance.All };
        ClosedForm answering = mayForget && passes.Target.ForgetStatesWithoutEquation() ? passes.ClosedForm(Importance.All) : form;
        form.AutomaticC = answering.AutomaticC;
        SaddlePoint point = answering.SaddlePoint(options.C ?? answering.AutomaticC);
        warnings.AddRange(EquationDiagnosis.OfShrinkage(answering, point.C));

        StartValue? start = passes.Summary.Episodes == 0
            ? null
            : new LogAppraisal(passes, options, point).Appraise(warnings, cancellation);
        if (start is { Low: null })
        {
            warnings.Add(Catalogue.NoInterval(Interval.FewestEpisodes));
        }

        return new(form, point, passes.Summary.Episodes == 0 ? null : passes.Summary.MeanStart, warnings)
        {
            StartValue = start,
            Transitions = passes.Summary.Rows,
            Episodes = passes.Summary.Episodes,
        };
    }
}
