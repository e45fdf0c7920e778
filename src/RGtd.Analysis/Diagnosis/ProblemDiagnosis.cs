namespace RGtd.Analysis;

/// <summary>Finds what a user must know about a finite problem before trusting a number from it.</summary>
internal static class ProblemDiagnosis
{
    public static IEnumerable<Finding> Of(FiniteProblem problem, ClosedForm form)
    {
        // Tabular features of terminal states are 0 by design.
        int unusedByDesign = problem.IsTabular ? problem.Terminal.Count(isTerminal => isTerminal) : 0;
        return [.. problem.Warnings, .. OfPolicies(problem), .. EquationDiagnosis.Of(form, unusedByDesign)];
    }

    /// <summary>The target's actions that no sample can have; null if there are none.</summary>
    public static PolicyGaps? GapsOf(FiniteProblem problem) =>
        PolicyGaps.Find(problem.Target, problem.Behavior, state => problem.Distribution[state] > 0);

    private static IEnumerable<Finding> OfPolicies(FiniteProblem problem)
    {
        if (problem.Endless >= 0)
        {
            yield return Catalogue.TargetNeverTerminates(problem.Endless);
        }

        if (GapsOf(problem) is { } gaps)
        {
            yield return Catalogue.UncoveredInProblem(gaps);
        }

        int[] unweighted = ReachedWithoutWeight(problem);
        if (unweighted.Length > 0)
        {
            yield return Catalogue.UnweightedStates(unweighted.Length, unweighted[0]);
        }
    }

    private static int[] ReachedWithoutWeight(FiniteProblem problem)
    {
        IEnumerable<int> successors = problem.Chain.Transitions.Entries
            .Where(entry => problem.Distribution[entry.Row] > 0)
            .Select(entry => entry.Column);
        IEnumerable<int> starts = Enumerable.Range(0, problem.Start.Length).Where(state => problem.Start[state] > 0);
        bool LacksWeight(int state) => problem.Distribution[state] == 0 && !problem.Terminal[state];
        return [.. successors.Union(starts).Where(LacksWeight)];
    }
}
