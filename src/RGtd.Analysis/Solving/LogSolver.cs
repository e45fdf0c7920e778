namespace RGtd.Analysis;

/// <summary>The way of a log through <c>solve</c>: steps, features, sums, equations, appraisal.</summary>
internal static class LogSolver
{
    /// <summary>Lists the passes over the steps in order.</summary>
    public static Solution Solve(
        TransitionLog log,
        double discount,
        SolveOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        // λ and the importance form decide which equations are asked for. Those of λ = 0 are always needed.
        var answerKind = new FormKind(TraceScheme.Usual(options.TraceDecay), options.Importance);
        var testedKind = FormKind.OneStep(options.Importance);
        SumRequest[] requests = Requests(log, [testedKind, answerKind], options);
        var passes = new LogPasses(log, progress, cancellation) { Planned = 2 };

        // The first pass sums the steps: for the target, and for the behavior if there is one to compare with.
        PolicySums[] sums = PolicySums.Gather(passes, discount, requests);
        PolicySums target = sums[0];

        // There is none where the target turns out to be the behavior.
        PolicySums? behavior = target.Ratios.IsOnPolicy ? null : sums.ElementAtOrDefault(1);

        // The sums give equations, and those the answer. Only values without traces can be tested against the log,
        // so with traces a second fit is made for that, at its own automatic c.
        LogFit answer = LogFit.Of(target, answerKind, options.C, cancellation);
        LogFit tested = answerKind.HasTraces ? LogFit.Of(target, testedKind, c: null, cancellation) : answer;

        List<Warning> warnings =
        [
            .. log.Warnings,
            .. LogDiagnosis.OfSteps(target),
            .. LogDiagnosis.OfReach(target, tested.Moments, tested.Form),
            .. answerKind.HasTraces ? log.OfTraces() : [],
            .. EquationDiagnosis.Of(answer.Form, unusedByDesign: answer.Moments.UnseenStates.Length),
            .. EquationDiagnosis.OfShrinkage(answer.Form, answer.Point.C),
        ];

        // The second pass follows each episode with LSTD's values, which are the fit's before c shrinks them. That gives
        // the intervals. A log without episodes has no start, so it gets weights and no value.
        StartValue? start = null;
        if (target.Steps.Episodes > 0)
        {
            EpisodeSums episodes = EpisodeSums.Gather(passes, tested, behavior, cancellation);
            var intervals = new LogIntervals(tested, episodes, options.Seed, cancellation);
            Interval? ofTested = intervals.OfValue(tested);
            Interval? ofAnswer = answerKind.HasTraces ? intervals.OfValue(answer) : ofTested;
            IntervalEstimate difference = intervals.Improvement();

            // The verdict: the value is trusted unless there is a reason not to. Some of the warnings so far count as
            // reasons (LogVerdict.Disqualifying). Those that are added after it do not.
            List<Warning> reasons = new LogVerdict(tested, episodes, ofTested, warnings).Reasons(log.StateWithTime);
            start = new(answer.Estimate, reasons)
            {
                Low = ofAnswer?.Low,
                High = ofAnswer?.High,
                CoversShrinkage = tested.HasAutomaticC,
                LowerIsBetter = log.LowerIsBetter,
                Improvement = log.LowerIsBetter ? difference.Negated() : difference,
                BehaviorValue = tested.Estimate - difference.Estimate,
                Checks = intervals.Checks(),
            };
            warnings.AddRange(LogDiagnosis.OfAppraisal(target.Steps.Clusters, answerKind));
        }

        // A caller may yet ask the solution for a fixed point with other traces. Both solved forms are kept for that,
        // and only another kind takes a further pass.
        var forms = new LogForms(target, answerKind.Importance, cancellation)
        {
            LaterPasses = passes,
            DropsUnseenStates = true,
        };
        forms.Adopt(tested.Form);
        ClosedForm form = forms.Adopt(answer.Form);
        return new(form, answer.Point, start is null ? null : target.Steps.MeanStart, warnings)
        {
            StartValue = start,
            Transitions = target.Steps.Rows,
            Episodes = target.Steps.Episodes,
            LoggedRatios = target.Ratios.Spread,
        };
    }

    /// <summary>The target's sums come first. The behavior's follow, where episodes allow a comparison.</summary>
    private static SumRequest[] Requests(TransitionLog log, FormKind[] kinds, SolveOptions options)
    {
        FormKind[] KindsFor(Algorithm algorithm) => LogForms.KindsFor(log, algorithm, options.Importance);
        var ofTarget = new SumRequest(log.Target, [.. kinds, .. options.Compared.SelectMany(KindsFor)]);
        var ofBehavior = new SumRequest(Policy.Behavior, [FormKind.OneStep(Importance.All)], InOneGroup: true);
        return log.HasEpisodes && log.Target == Policy.Target ? [ofTarget, ofBehavior] : [ofTarget];
    }
}
