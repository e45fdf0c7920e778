using RGtd.Rules;

namespace RGtd.Analysis;

/// <summary>What a user must know before trusting a number, in plain words.</summary>
internal static class Diagnosis
{
    private const double NoticeableShrinkage = 0.01;
    private const double HeavyShrinkage = 0.1;
    private const double NearlySingular = 1e-4;

    public static IEnumerable<string> Of(FiniteProblem problem, ClosedForm form)
    {
        foreach (string warning in problem.Warnings)
        {
            yield return warning;
        }

        if (problem.Endless >= 0)
        {
            yield return Invariant($"Gamma is 1, but from state {problem.Endless} the target policy never terminates, so the true values are not defined. Use a gamma below 1, or list the terminal states.");
        }

        if (Uncovered(problem.Target, problem.Behavior, state => problem.Distribution[state] > 0) is { } uncovered)
        {
            yield return uncovered + " The closed form counts those actions, but no sample can, so learners converge to something else.";
        }

        int[] unweighted = [.. Enumerable.Range(0, problem.StateCount).Where(s => problem.Distribution[s] > 0)
            .SelectMany(s => problem.Chain.Rows[s].Keys).Concat(Enumerable.Range(0, problem.Start.Length).Where(s => problem.Start[s] > 0))
            .Where(s => problem.Distribution[s] == 0 && !problem.Terminal[s]).Distinct()];
        if (unweighted.Length > 0)
        {
            yield return Invariant($"The target policy reaches {unweighted.Length} state(s) that have no weight, such as state {unweighted[0]}. Their values are extrapolated, and others rest on them.");
        }

        // Tabular features of terminal states are 0 by design.
        foreach (string warning in Of(form, problem.IsTabular ? problem.Terminal.Count(isTerminal => isTerminal) : 0))
        {
            yield return warning;
        }
    }

    public static IEnumerable<string> Of(ClosedForm form, IReadOnlyList<MomentSums> groups)
    {
        Whitening whitening = form.Spectrum.Whitening;
        if (whitening.NullSpace.ColumnCount > 0
            && whitening.Transform.TransposeThisAndMultiply(form.Moments.Cross * whitening.NullSpace).FrobeniusNorm() > 1e-6 * whitening.Transform.TransposeThisAndMultiply(form.Moments.Cross).FrobeniusNorm())
        {
            yield return "Some next states are not terminal, yet no row starts from them or from states like them. The log says nothing of their values, which count as 0, and the other values rest on them.";
        }

        if (Enumerable.Range(0, form.FeatureCount).Where(feature => LacksRatio(groups, (feature * form.FeatureCount) + feature)).ToArray() is [var first, ..] lacking)
        {
            yield return Invariant($"Where feature or state {first} is active{(lacking.Length > 1 ? Invariant($" (and {lacking.Length - 1} more)") : "")}, the mean importance ratio is {form.Moments.WeightedGram[first, first] / form.Moments.Gram[first, first]:G2} and not near 1. The target policy takes actions there that the log lacks, so its value cannot be told from this log.");
        }

        foreach (string warning in Of(form, 0))
        {
            yield return warning;
        }
    }

    /// <summary>Says so if a rule would diverge however small its steps. Only those without a penalty can.</summary>
    public static IEnumerable<string> OfStability(Algorithm algorithm, Lazy<bool> isUnstable) => algorithm.Rule.Info.FixedPoint == FixedPointKind.Unregularized && isUnstable.Value
        ? [$"The expected update of {algorithm} is unstable on this problem: it diverges in the end, however small the step size."]
        : [];

    public static IEnumerable<string> OfShrinkage(ClosedForm form, double c)
    {
        double lost = form.SaddlePoint(c).Shrinkage;
        if (lost > NoticeableShrinkage)
        {
            string advice = c < form.AutomaticC ? Invariant($"Use a larger c; auto gives {form.AutomaticC:G6}.") : "A larger c would amplify sampling noise; more data would allow one.";
            yield return Invariant($"With c = {c:G6} the values are {(lost > HeavyShrinkage ? "heavily " : "")}shrunk toward 0: {(form.IsSingular ? "their determined part loses" : "they lose")} {100 * lost:G3}% of {(form.IsSingular ? "its" : "their")} size. {advice}");
        }
    }

    /// <summary>The bias of an algorithm's fixed point, whichever penalty causes it.</summary>
    public static IEnumerable<string> OfPenalty(ClosedForm form, Algorithm algorithm)
    {
        if (algorithm.Rule.Info.FixedPoint != FixedPointKind.WeightPenalty)
        {
            return algorithm.Rule.Info.FixedPoint == FixedPointKind.ValuePenalty ? OfShrinkage(form, algorithm.Parameter.GetValueOrDefault()) : [];
        }

        Column limit = form.Spectrum.Solution(double.PositiveInfinity, form.Rank), biased = form.DistanceTo(algorithm).Target;
        double lost = (limit - biased.MapIndexed((i, x) => i < form.Rank ? x : 0)).L2Norm() / limit.L2Norm();
        return lost > NoticeableShrinkage && double.IsFinite(lost)
            ? [Invariant($"With {algorithm.ParameterName} = {algorithm.Parameter:G6} the values of {algorithm.Name} are {(lost > HeavyShrinkage ? "heavily " : "")}shrunk toward 0: they lose {100 * lost:G3}% of their size.")]
            : [];
    }

    public static string AfterDivergence(Algorithm algorithm) => algorithm.Rule.HasSlack && algorithm.Parameter > 2
        ? $"{algorithm.Name} needs a step size under about 2/(c·|phi|²); rgtd-reduced has the same solution and no such limit."
        : "Try a smaller step size.";

    /// <summary>Names the first action that the target takes and the behavior does not, or gives null.</summary>
    public static string? Uncovered(double[][] target, double[][] behavior, Func<int, bool> counts)
    {
        (int State, int Action)[] gaps =
        [
            .. from state in Enumerable.Range(0, Math.Min(target.Length, behavior.Length))
               where counts(state)
               from action in Enumerable.Range(0, Math.Min(target[state].Length, behavior[state].Length))
               where target[state][action] > 0 && behavior[state][action] == 0
               select (state, action),
        ];
        return gaps.Length == 0 ? null : Invariant($"The target policy takes {gaps.Length} action(s) that the behavior policy never takes, such as action {gaps[0].Action} in state {gaps[0].State}.");
    }

    private static IEnumerable<string> Of(ClosedForm form, int expectedZeros)
    {
        int zeros = form.Moments.Gram.Diagonal().Count(square => square == 0), dependent = form.FeatureCount - form.FeatureRank;
        if (zeros > expectedZeros)
        {
            yield return Invariant($"{zeros} of the {form.FeatureCount} features are 0 in every state that is visited, so the features are dependent and nothing is learned about those weights.");
        }

        if (dependent > zeros)
        {
            yield return Invariant($"The features are linearly dependent: {form.FeatureCount} of them span {form.FeatureRank} dimensions, so weights are not unique. If one only varies little about a large mean, as a timestamp does, that variation is lost: center it.");
        }

        Spectrum s = form.Spectrum;
        if (s.Rank < form.FeatureRank)
        {
            yield return Invariant($"M is singular (rank {s.Rank} of {form.FeatureRank}), so part of the value is not determined. R-GTD sets that part to 0: its answer is unique, but may be far from the truth.");
        }

        if (form.Rank < s.Rank)
        {
            yield return Invariant($"M is singular as far as this log can tell: {s.Rank - form.Rank} of its singular values (up to {s.Sigma[form.Rank]:G3}) cannot be told from zero at the sampling error, and count as zero. That part of the value is not determined; LSTD, GTD2 and any c much above {form.AutomaticC:G3} fill it with amplified noise.");
        }
        else if (s.Rank > 0 && s.Sigma[s.Rank - 1] < NearlySingular * Math.Max(1, s.Sigma[0]))
        {
            yield return Invariant($"M is nearly singular (smallest singular value {s.Sigma[s.Rank - 1]:G3}), so part of the value is barely determined: small errors in the data move it a lot, and learners approach it very slowly.");
        }

        if (!form.IsSolvable)
        {
            yield return "The projected Bellman equation has no solution. GTD2's solutions only minimize its error, and TD and TDRC have no fixed point.";
        }
    }

    /// <summary>Whether ρ, weighted by a feature's square, has a mean under ½ that chance does not explain.</summary>
    private static bool LacksRatio(IReadOnlyList<MomentSums> groups, int diagonal)
    {
        double weight = groups.Sum(group => group.Gram[diagonal]), mean = groups.Sum(group => group.WeightedGram[diagonal]) / weight;
        return mean < 0.5 && groups.Count(group => group.Gram[diagonal] > 0) >= 10
            && 1 - mean > 5 * Math.Sqrt(groups.Sum(group => Math.Pow(group.WeightedGram[diagonal] - (mean * group.Gram[diagonal]), 2))) / weight;
    }
}
