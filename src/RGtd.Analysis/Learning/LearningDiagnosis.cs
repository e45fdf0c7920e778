namespace RGtd.Analysis;

/// <summary>Gathers the warnings of a <see cref="LearnReport"/>.</summary>
internal sealed class LearningDiagnosis(LearningPlan plan, KnownLog known, TransitionLog log, StoppingRule stopping)
{
    public IEnumerable<Finding> Of(ImmutableArray<LearnResult> results)
    {
        List<Finding> warnings = [.. LogDiagnosis.OfSteps(known.Sums)];
        if (!plan.Resumes)
        {
            warnings.AddRange(Catalogue.OfUnusedLists(plan.Options.Grid));
        }

        IEnumerable<LearnerState> unproven = plan.Options.Resume.Where(state => state.HasFormerHash);
        warnings.AddRange(unproven.Select(state => Catalogue.RuleMayDiffer(state.Setting.Algorithm.Name)));

        Algorithm[] algorithms = [.. results.Select(result => result.State.Setting.Algorithm)];
        if (algorithms.Any(algorithm => algorithm.Variant.Remembers))
        {
            warnings.AddRange(log.OfTraces());
        }

        IEnumerable<LearnerState> states = results.Select(result => result.State);
        foreach (LearnerState state in states.Where(state => state.Setting.Algorithm.Precision == Precision.Single))
        {
            double length = plan.MeanSquaredLength(known, state.Basis);
            warnings.AddRange(Catalogue.StepsTooSmall([state.Setting], state.Updates, length));
        }

        if (!known.Sums.Ratios.IsOnPolicy)
        {
            IEnumerable<Algorithm> blindToRatios = algorithms.Where(algorithm => !algorithm.Variant.ReadsRatio);
            warnings.AddRange(blindToRatios.Select(Catalogue.IgnoresRatio));
        }

        if (plan.HasClosedForm)
        {
            warnings.AddRange(OfClosedForms(algorithms));
        }
        else
        {
            warnings.Add(Catalogue.NotChecked(LearningPlan.LargestChecked));
        }

        warnings.AddRange(results.SelectMany(OfResult));
        return warnings;
    }

    private IEnumerable<Finding> OfClosedForms(Algorithm[] algorithms)
    {
        IEnumerable<Finding> ofLog = known.Forms.SelectMany(each => LogDiagnosis
            .OfReach(known.Sums, known.Sums.Moments[each.Key], each.Value)
            .Concat(EquationDiagnosis.Of(each.Value, unusedByDesign: 0)));
        IEnumerable<Finding> ofPenalties = algorithms
            .DistinctBy(each => (each.Rule.FixedPoint, each.Parameter, each.Importance, each.TraceDecay))
            .SelectMany(algorithm => EquationDiagnosis.OfPenalty(known.FormFor(algorithm), algorithm));
        IEnumerable<Finding> ofTraces = algorithms
            .SelectMany(algorithm => EquationDiagnosis.OfTraces(known.FormFor(algorithm), algorithm));
        return ofLog.Concat(ofPenalties).Concat(ofTraces);
    }

    private IEnumerable<Finding> OfResult(LearnResult result)
    {
        if (result.State.Diverged)
        {
            yield return Catalogue.Diverged(result.State.Setting);
        }
        else if (result.Converged == false)
        {
            yield return Catalogue.NotConverged(result.State.Setting, result.RelativeDistance!.Value, stopping.Cap);
        }
    }
}
