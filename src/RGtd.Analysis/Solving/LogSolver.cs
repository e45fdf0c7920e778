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
        var testedKind = FormKind.WithoutTraces(options.Importance);
        SumRequest[] requests = Requests(log, [testedKind, answerKind], options);
        var passes = new LogPasses(log, progress, cancellation) { Planned = 2 };

        // The first pass sums the steps: for the target, and for the behavior if there is one to compare with.
        double summed = options.Horizon is { } steps ? HorizonValues.Equivalent(discount, steps) : discount;
        PolicySums[] sums = PolicySums.Gather(passes, summed, requests);
        PolicySums target = sums[0];
        RefuseUndefined(target, options);

        // There is none where the target turns out to be the behavior.
        PolicySums? behavior = target.Ratios.IsOnPolicy ? null : sums.ElementAtOrDefault(1);

        // The sums give equations. A caller may yet ask for a fixed point with other traces, which takes a pass.
        var forms = new LogForms(target, answerKind.Importance, cancellation)
        {
            LaterPasses = passes,
            DropsUnseenStates = true,
        };

        // Only values without traces can be tested against the log, so with traces a second fit is made for that, at
        // its own automatic c.
        LogFit answer = forms.Fit(answerKind.Scheme, options.C);
        LogFit tested = answerKind.HasTraces ? forms.Fit(TraceScheme.WithoutTraces, c: null) : answer;

        List<Finding> warnings =
        [
            .. log.Warnings,
            .. LogDiagnosis.OfSteps(target),
            .. LogDiagnosis.OfReach(target, tested.Moments, tested.Form),
            .. answerKind.HasTraces ? log.OfTraces() : [],
            .. EquationDiagnosis.Of(answer.Form, unusedByDesign: answer.Moments.UnseenStates.Length),
            .. options.Horizon is null ? EquationDiagnosis.OfShrinkage(answer.Form, answer.Point.C) : [],
        ];

        // The second pass follows each episode with LSTD's values, which are the fit's before c shrinks them. That
        // gives the intervals. A log without episodes has no start, so it gets weights and no value.
        StartValue? start = null;
        if (target.Steps.Episodes > 0)
        {
            EpisodeSums episodes = EpisodeSums.Gather(passes, tested, behavior, cancellation);
            var intervals = new LogIntervals(tested, episodes, options.Seed, cancellation);
            Comparison values =
                options.Horizon is { } horizon ? intervals.OverHorizon(horizon, behavior) : intervals.Of(answer);

            // The verdict: the value is trusted unless there is a reason not to, and then its interval allows for that.
            var verdict = new LogVerdict(tested, episodes, intervals, warnings, log.StateWithTime);
            start = verdict.Judge(values, discount, options.Horizon, log.LowerIsBetter);
        }

        return new(answer.Form, answer.Point, start is null ? null : target.Steps.MeanStart, warnings)
        {
            StartValue = start,
            Transitions = target.Steps.Rows,
            Episodes = target.Steps.Episodes,
            LoggedRatios = target.Ratios.Spread,
        };
    }

    private static void RefuseUndefined(PolicySums sums, SolveOptions options)
    {
        if (options.Horizon is not null && sums.Steps.Episodes == 0)
        {
            throw new ArgumentException("--horizon counts the steps from a start, but the log marks no episodes.");
        }

        if (sums is { Discount: 1, Steps: { Episodes: > 0, Terminations: 0 } })
        {
            throw new ArgumentException(Catalogue.NeverTerminates);
        }
    }

    /// <summary>The target's sums come first. The behavior's follow, where episodes allow a comparison.</summary>
    private static SumRequest[] Requests(TransitionLog log, FormKind[] kinds, SolveOptions options)
    {
        FormKind[] KindsFor(Algorithm algorithm) => LogForms.KindsFor(log, algorithm, options.Importance);
        var ofTarget = new SumRequest(log.Target, [.. kinds, .. options.Compared.SelectMany(KindsFor)]);
        FormKind[] plain = [FormKind.WithoutTraces(Importance.All)];
        var ofBehavior = new SumRequest(Policy.Behavior, plain, InOneGroup: options.Horizon is null);
        return log.HasEpisodes && log.Target == Policy.Target ? [ofTarget, ofBehavior] : [ofTarget];
    }
}
