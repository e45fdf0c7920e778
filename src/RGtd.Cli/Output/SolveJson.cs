namespace RGtd.Cli;

/// <summary>What <c>solve --json</c> prints. docs/json.md explains the keys.</summary>
internal static class SolveJson
{
    // A projector has a row and a column for each feature.
    private const int LargestProjector = 64;

    public static JsonMap Of(SolveOutput output)
    {
        (Solution solution, ClosedForm form, SaddlePoint point) = (output.Solution, output.Form, output.Point);
        var value = new JsonMap(JsonMap.Result("rgtd-solve"))
        {
            ["name"] = output.Problem is { Whole: not null } target ? target.Name : null,
            ["transitions"] = solution.Transitions,
            ["episodes"] = solution.Episodes,
            ["reading"] = Of(output.Reading),
            ["horizon"] = solution.StartValue?.Horizon,
            ["startValue"] = Of(solution.StartValue),
            ["warnings"] = output.Warnings.Messages(),
            ["warningCodes"] = output.Warnings.Codes(),
        };

        // The closed form is not what a value over a horizon comes from.
        return solution.StartValue?.Horizon is not null ? value : new(value)
        {
            ["states"] = output.StateLabels,
            ["featureRank"] = form.FeatureRank,
            ["rank"] = form.Rank,
            ["singular"] = form.IsSingular,
            ["solvable"] = form.IsSolvable,
            ["moments"] = form.HasSpectrum && (output.WithTheory || form.FeatureCount <= LargestProjector)
                ? new JsonMap { ["m"] = form.Interaction(), ["gram"] = form.Gram(), ["b"] = form.MeanReward() }
                : null,
            ["sigma"] = form.HasSpectrum ? form.SingularValues : null,
            ["conditionNumbers"] = form.HasSpectrum && form.ConditionNumbers() is var (m, b, whitened)
                ? new JsonMap { ["m"] = m, ["b"] = b, ["whitened"] = whitened }
                : null,
            ["traceDecay"] = form.Scheme.Decay,
            ["autoC"] = form.AutomaticC,
            ["rgtd"] = Of(point, solution),
            ["path"] = output.Path.Length == 0 ? null : output.Path.Select(c => Of(form.SaddlePoint(c), solution)),
            ["limit"] = form.Limit,
            ["determinedLimit"] = output.Problem is null ? form.DeterminedLimit : null,
            ["gtd2"] = form.HasSpectrum ? OfGtd2(form) : null,
            ["projected"] = solution.ProjectedWeights is [_, ..] weights ? weights : null,
            ["values"] = output.Problem?.Values is [_, ..] values ? values : null,
            ["valueError"] = solution.ValueError,
            ["objectives"] = ObjectivesAt(point, form),
            ["bounds"] = form.HasSpectrum ? Of(solution.Bounds) : null,
            ["algorithms"] = output.FixedPoints.Select(Of),
            ["traces"] = output.ByTraceDecay.Length == 0 ? null : output.ByTraceDecay.Select(OfTraces),
        };
    }

    public static JsonMap? Of(LogReading? reading) => reading is null ? null : new()
    {
        ["columns"] = JsonMap.Of(reading.Columns),
        ["ignored"] = reading.Ignored,
        ["layout"] = reading.Layout,
        ["notes"] = reading.Notes,
        ["droppedRows"] = reading.DroppedRows,
        ["filledValues"] = reading.FilledValues,
    };

    /// <summary>A value that has no number says so with null, in all three keys.</summary>
    public static JsonMap Of(IntervalEstimate value) => double.IsNaN(value.Estimate)
        ? new() { ["estimate"] = JsonMap.Null, ["low"] = JsonMap.Null, ["high"] = JsonMap.Null }
        : new() { ["estimate"] = value.Estimate, ["low"] = value.Low, ["high"] = value.High };

    private static JsonMap OfTraces(Solution solution) => new()
    {
        ["traceDecay"] = solution.ClosedForm.Scheme.Decay,
        ["rgtd"] = Of(solution.SaddlePoint, solution),
        ["limit"] = solution.ClosedForm.Limit,
        ["startValue"] = Of(solution.StartValue),
    };

    private static JsonMap? Of(StartValue? start) => start is null ? null : new(Of(start.WithInterval))
    {
        ["true"] = start.True,
        ["note"] = start.Low is null ? null : start.IntervalCaveat,
        ["lowerIsBetter"] = start.LowerIsBetter ? true : null,
        ["trusted"] = start.Trusted,
        ["reasons"] = start.Reasons,
        ["reasonCodes"] = start.Objections.Codes(),
        ["improvement"] = start.Improvement is { } gain ? Of(gain) : null,
        ["checks"] = start.Checks is { } checks ? Of(checks) : null,
    };

    private static JsonMap Of(ValueChecks checks)
    {
        static JsonMap Check(IntervalEstimate check) =>
            new(Of(check)) { ["effectiveEpisodes"] = check.EffectiveEpisodes };
        return new()
        {
            ["meanReturn"] = Check(checks.MeanReturn),
            ["weightedImportance"] = Check(checks.WeightedImportance),
            ["doublyRobust"] = Check(checks.DoublyRobust),
            ["cutOffEpisodes"] = checks.CutOffEpisodes,
        };
    }

    private static JsonMap Of(SaddlePoint point, Solution solution) => new()
    {
        ["c"] = point.C,
        ["theta"] = point.Weights,
        ["w"] = point.SlackWeights,
        ["lambda"] = point.Multipliers,
        ["shrinkage"] = point.Shrinkage,
        ["mspbe"] = solution.ClosedForm.Mspbe(point.Weights.AsSpan()),
        ["startValue"] = solution.StartValueOf(point.Weights.AsSpan()),
    };

    private static JsonMap ObjectivesAt(SaddlePoint point, ClosedForm form)
    {
        (double constrained, double lagrangian, double unconstrained) =
            form.Objectives(point.C, point.Weights.AsSpan(), point.SlackWeights.AsSpan(), point.Multipliers.AsSpan());
        return new() { ["constrained"] = constrained, ["lagrangian"] = lagrangian, ["unconstrained"] = unconstrained };
    }

    private static JsonMap OfGtd2(ClosedForm form)
    {
        bool hasProjectors = form.FeatureCount <= LargestProjector && !form.NullSpace.IsEmpty;
        return new()
        {
            ["theta"] = form.Gtd2Solution,
            ["nullSpace"] = form.NullSpace,
            ["euclideanProjector"] = hasProjectors ? form.EuclideanProjector() : null,
            ["valueProjector"] = hasProjectors ? form.ValueProjector() : null,
        };
    }

    private static JsonMap Of(Bounds bounds) => new()
    {
        ["k"] = bounds.FirstOrderCoefficient,
        ["gamma"] = bounds.SecondOrderCoefficient,
        ["c0"] = bounds.ExpansionThreshold,
        ["firstOrderTerm"] = bounds.FirstOrderTerm,
        ["secondOrderTerm"] = bounds.SecondOrderTerm,
        ["approximationTerm"] = bounds.ApproximationTerm,
        ["selectionTerm"] = bounds.SelectionTerm,
        ["shrinkage"] = Of(bounds.Shrinkage),
        ["distance"] = Of(bounds.Distance),
        ["prediction"] = Of(bounds.Prediction),
    };

    private static JsonMap? Of(ErrorBound? given) =>
        given is var (error, bound) ? new() { ["error"] = error, ["bound"] = bound } : null;

    private static JsonMap Of(SolveOutput.FixedPoint point) => new(JsonMap.Of(point.Algorithm.Parameters))
    {
        ["algorithm"] = point.Algorithm.Name,
        ["stepRatio"] = point.Algorithm.StepRatio,
        ["traceDecay"] = point.Algorithm.TraceDecay,
        ["theta"] = point.Weights.IsEmpty ? JsonMap.Null : point.Weights,
        ["convergenceRate"] = point.Dynamics?.ConvergenceRate,
        ["largestStableStepSize"] = point.Dynamics?.LargestStableStepSize,
    };
}
