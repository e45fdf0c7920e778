namespace RGtd.Simulation;

/// <summary>What a ranking shows, in the words that the terminal, the report and the JSON share.</summary>
internal static class Conclusions
{
    public static string[] Of(Ranking ranking) =>
        [.. OfTheWinner(ranking), .. OfTheChoice(ranking), .. OfTheEdges(ranking), .. OfTheTruth(ranking.Plan)];

    /// <summary>What the columns of the table of best settings mean.</summary>
    public static string Key(Ranking ranking)
    {
        int targets = ranking.Plan.Targets.Length;
        string over = targets == 0 ? "" : Invariant($" of the {targets:N0} targets");
        string score = $"The score is the {ranking.Criterion.Words}{over}, as mean ± standard error over runs.";
        string gap = ranking.Best.Length > 1 ? " The gap is the score less the winner's, run by run." : "";
        string runs = Invariant($"{ranking.FreshRuns:N0} further runs");
        string fresh = $" The fresh figures are from {runs}, which had no part in the choice.";
        return score + gap + (ranking.FreshRuns > 0 ? fresh : "");
    }

    public static string FreshScore(BestSetting best) => Cell(best.FreshScore, best.FreshDivergedRuns ?? 0);

    /// <summary>As in "is ahead of a and b, and is behind c".</summary>
    /// <param name="rivals">By the sign of their score less that of the sentence's subject.</param>
    public static string Relations(ILookup<int, string> rivals)
    {
        (int Sign, string Words)[] relations = [(1, "is ahead of"), (0, "cannot be told from"), (-1, "is behind")];
        IEnumerable<string> clauses =
            from relation in relations
            where rivals.Contains(relation.Sign)
            select $"{relation.Words} {Listed([.. rivals[relation.Sign]])}";
        return string.Join(", and ", clauses);
    }

    /// <summary>A row for each target with each algorithm's best score, header first; or no rows.</summary>
    public static string[][] TableOfTargets(Ranking ranking)
    {
        ImmutableArray<SettingResult>[] parts = [.. ranking.Best.Select(best => best.Result.Targets)];
        string[] Row(SettingResult first, int target) =>
            [first.Target!, .. parts.Select(own => Cell(own[target].Score, own[target].DivergedRuns))];
        string[] header = ["target", .. ranking.Best.Select(best => best.Name)];
        return parts[0].IsEmpty ? [] : [header, .. parts[0].Select(Row)];
    }

    public static string Cell(Summary? score, int diverged) =>
        score is null ? "diverged" : Show.WithDiverged(score.ToString(), diverged);

    private static IEnumerable<string> OfTheWinner(Ranking ranking)
    {
        BestSetting winner = ranking.Best[0];
        if (winner.Result.DivergedRuns > 0)
        {
            yield return "Every setting diverged in some run, so there is no winner. Try smaller step sizes.";
        }
        else if (winner.FreshDivergedRuns > 0)
        {
            yield return $"The best setting of {winner.Name} diverged on fresh seeds, so its lead was luck. "
                + "Use more runs.";
        }
        else if (ranking.Best.Length > 1)
        {
            string comparisons = string.Join(' ', Comparisons(ranking));
            string extreme = ranking.Criterion.Sign > 0 ? "least" : "highest";
            yield return $"{winner.Name} has the {extreme} {ranking.Criterion.Words}. {comparisons}";
        }
    }

    private static IEnumerable<string> Comparisons(Ranking ranking)
    {
        bool hasFresh = ranking.FreshRuns > 0;
        Summary? GapOf(BestSetting rival) => hasFresh ? rival.FreshGap : rival.Gap;
        BestSetting[] compared = [.. ranking.Best.Skip(1).Where(rival => GapOf(rival) is not null)];
        string[] diverged = [.. ranking.Best.Skip(1).Except(compared).Select(rival => rival.Name)];
        if (compared.Any(rival => GapOf(rival)!.Count < 2))
        {
            yield return "One run cannot show whether that is chance.";
        }
        else if (compared.Length > 0)
        {
            ILookup<int, string> rivals =
                compared.ToLookup(rival => ranking.Criterion.Sign * GapOf(rival)!.ClearSign, rival => rival.Name);
            string subject = hasFresh ? "On fresh seeds it" : "It";
            yield return $"{subject} {Relations(rivals)} (paired t-tests at 95%).";
        }

        if (diverged.Length > 0)
        {
            yield return $"Runs diverged even at the best setting of {Listed(diverged)}.";
        }
    }

    private static IEnumerable<string> OfTheChoice(Ranking ranking)
    {
        if (ranking.Plan.TunedRules is [_, ..] tuned)
        {
            yield return Invariant($"{Tuner.Runs} other runs tuned what was left open for {Listed([.. tuned])}.");
        }

        if (ranking.FreshRuns == 0 && ranking.ByAlgorithm.Any(settings => settings.Count() > 1))
        {
            const string Cure =
                " To score them on fresh seeds, merge with the problem and the rules at hand, unchanged.";
            string cure = ranking.Plan.FreshRuns > 0 ? Cure : "";
            yield return $"The best settings are scored on the runs that chose them, which flatters them.{cure}";
        }
    }

    private static IEnumerable<string> OfTheTruth(Plan plan)
    {
        if (plan.MonteCarlo is var (states, returns, error))
        {
            yield return Invariant($"The true values are means of {returns:N0} returns in each of {states:N0} ")
                + $"sampled states. Their standard error is {Show.Digits(error, 2)}, "
                + "and its square is taken off the squared value error.";
        }
    }

    private static IEnumerable<string> OfTheEdges(Ranking ranking)
    {
        string[] atAnEdge = [.. ranking.ByAlgorithm.Where(HasItsBestStepAtAnEdge).Select(settings => settings.Key)];
        if (atAnEdge.Length > 0)
        {
            yield return $"The best step size is the least or the greatest that was tried for {Listed(atAnEdge)}. "
                + "A wider range may do better.";
        }
    }

    private static bool HasItsBestStepAtAnEdge(IEnumerable<SettingResult> ranked)
    {
        // Step sizes that were tuned differ from algorithm to algorithm, and are no range.
        IEnumerable<Setting> settings = ranked.Select(result => result.Setting);
        Algorithm best = settings.First().Algorithm;
        double[] steps = [.. settings.Where(each => each.Algorithm == best).Select(each => each.StepSize.At(0))];
        bool isAtAnEdge = steps[0] == steps.Min() || steps[0] == steps.Max();
        return isAtAnEdge && steps.Length > 1 && ranked.First().DivergedRuns == 0;
    }

    private static string Listed(string[] names) =>
        names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} and {names[^1]}";
}
