namespace RGtd.Analysis;

/// <summary>The steps of <see cref="Solver.SolveLog"/>.</summary>
internal static class LogSolver
{
    public static Solution Solve(
        TransitionLog log, double discount, SolveOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        bool hasTraces = options.TraceDecay > 0;
        var plan = new PassPlan(discount) { WithBehavior = log.HasEpisodes && log.HasRatios, Repeats = log.HasEpisodes || hasTraces };
        var passes = new LogPasses(log, plan, progress, cancellation) { Planned = log.HasEpisodes ? 2 : 1 };
        passes.Gather();

        // With traces, the user's c is for their solution, and the checks are made at the automatic one.
        return hasTraces
            ? WithTraces(passes, options, AtOneStep(passes, options with { C = null }, cancellation), cancellation)
            : AtOneStep(passes, options, cancellation);
    }

    private static Solution WithTraces(LogPasses passes, SolveOptions options, Solution oneStep, CancellationToken cancellation)
    {
        var scheme = TraceScheme.Usual(options.TraceDecay);
        ClosedForm form = oneStep.ClosedForm.For(scheme);
        SaddlePoint point = form.SaddlePoint(options.C ?? form.AutomaticC);
        Warning[] ofShrinkage = [.. EquationDiagnosis.OfShrinkage(form, point.C)];
        IEnumerable<Warning> ofData = oneStep.Findings.Where(warning => (int)warning.Kind is < 300 or > 400);
        List<Warning> warnings = [.. ofData, .. passes.Trajectories.Warnings(), .. EquationDiagnosis.Of(form, 0), .. ofShrinkage];

        StartValue? start = null;
        if (oneStep.StartValue is { } checkedValue)
        {
            double estimate = passes.Summary.StartValue(point.Weights)!.Value;
            IReadOnlyList<GroupSums> groups = passes.Traced(options.Importance).Groups(scheme);
            Interval? interval = TracedInterval(passes.Summary, form, point, groups, options, cancellation);
            IEnumerable<Warning> reasons = checkedValue.Objections.Where(reason => reason.Kind != WarningKind.HeavyShrinkage)
                .Concat(ofShrinkage.Where(warning => warning.Kind == WarningKind.HeavyShrinkage));
            warnings.Add(Catalogue.CheckedAtOneStep());
            start = new(estimate, [.. reasons])
            {
                Low = interval?.Low,
                High = interval?.High,
                CoversShrinkage = true,
                Improvement = checkedValue.Improvement,
                BehaviorValue = checkedValue.BehaviorValue,
                Checks = checkedValue.Checks,
            };
        }

        return Assemble(passes, form, point, warnings, start);
    }

    /// <summary>The bootstrap, moved as well to where the unshrunk value is, with room for what was not seen.</summary>
    private static Interval? TracedInterval(
        LogSummary summary, ClosedForm form, SaddlePoint point, IReadOnlyList<GroupSums> groups, SolveOptions options, CancellationToken cancellation)
    {
        if (groups.Count(group => group.Episodes > 0) < Interval.FewestEpisodes)
        {
            return null;
        }

        double estimate = summary.StartValue(point.Weights)!.Value;
        double shrunkAway = summary.StartValue(form.Limit)!.Value - estimate;
        Interval drawn = new Bootstrap(form.Spectrum, groups, Importance.All, point).Interval(options.Seed, cancellation);
        double scale = summary.LargestReward == 0 ? 1 : Math.Max(Math.Abs(estimate), form.Equations.Norm(form.Equations.Limit));
        return drawn
            .Union(new(drawn.Low + shrunkAway, drawn.High + shrunkAway))
            .Union(Interval.ForTheUnseen(estimate, scale, summary.Episodes));
    }

    private static Solution AtOneStep(LogPasses passes, SolveOptions options, CancellationToken cancellation)
    {
        ClosedForm form = passes.ClosedForm(options.Importance);
        List<Warning> warnings = [.. passes.Summary.Warnings(passes.Discount), .. LogDiagnosis.Of(passes, options.Importance)];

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

        return Assemble(passes, form, point, warnings, start);
    }

    private static Solution Assemble(LogPasses passes, ClosedForm form, SaddlePoint point, List<Warning> warnings, StartValue? start) =>
        new(form, point, passes.Summary.Episodes == 0 ? null : passes.Summary.MeanStart, warnings)
        {
            StartValue = start,
            Transitions = passes.Summary.Rows,
            Episodes = passes.Summary.Episodes,
            LoggedRatios = passes.Summary.Spread,
        };
}
