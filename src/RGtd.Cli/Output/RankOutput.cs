namespace RGtd.Cli;

/// <summary>What <c>rank</c> has to say: the advice first, and then what it rests on.</summary>
internal sealed class RankOutput(PolicyRanking ranking, LogReading reading)
{
    private const int MostInfluences = 12;

    private const string AboutIntervals =
        "The behavior is the policy that made the log. An improvement compares a candidate with it on the same "
        + "episodes, and above 0 is better. Intervals allow for chance, the fit's error and unseen actions.";

    private string Measure => ranking.LowerIsBetter ? "Cost" : "Value";

    public JsonMap ToJson() => new(JsonMap.Result("rgtd-rank"))
    {
        ["transitions"] = ranking.Transitions,
        ["episodes"] = ranking.Episodes,
        ["reading"] = SolveJson.Of(reading),
        ["lowerIsBetter"] = ranking.LowerIsBetter ? true : null,

        // Among the trusted and among the others, the highest estimate comes first, even for a cost.
        ["candidates"] = ranking.Candidates
            .OrderByDescending(candidate => (candidate.Trusted, candidate.Value.Estimate))
            .Select(JsonOf),
        ["behavior"] = SolveJson.Of(ranking.Behavior),
        ["recommended"] = ranking.Recommended?.Name,
        ["rivals"] = ranking.Rivals.Select(rival => rival.Name),
        ["advice"] = ranking.Advice,
        ["restsOn"] = ranking.UsesLoggedProbabilities ? "logged probabilities" : "state",
        ["influences"] = ranking.Influences
            .Select(each => new JsonMap { ["column"] = each.Key, ["share"] = each.Value }),
        ["warnings"] = ranking.Warnings,
        ["warningCodes"] = ranking.WarningCodes,
    };

    /// <param name="subject">The log's name.</param>
    public Document ToDocument(string subject)
    {
        var document = new Document($"Which policy to choose, from {subject}")
        {
            Warnings = ranking.Findings,
            Reasons = [.. ranking.Objections.Select(objection => objection.Reason)],
        };
        document.Paragraph(ranking.Advice, ranking.Recommended is null ? Tone.Answer : Tone.Good);
        document.OnPage(page => page.Figures([Values(), Improvements()]));
        AddTable(document);

        document.Heading("What the log cannot judge");
        document.List(ranking.Objections.Select(each => (each.Names, $"{each.Reason.Message} ({each.Reason.Code})")));

        const string AboutShares = "A share says how much the candidates' values change with that column. It does not "
            + "show a cause.";
        var shares = ranking.Influences.Take(MostInfluences).Select(each => $"{each.Key} {100 * each.Value:F0}%");
        document.Heading("What it rests on");
        document.Paragraph(Assumption());
        document.Paragraph($"what matters: {string.Join(", ", shares)}", Tone.Line);
        document.OnPage(page => page.Paragraph(AboutShares, Tone.Note));
        string size = $"{Show.Count(ranking.Transitions, "step")} in {Show.Count(ranking.Episodes, "episode")}";
        document.Paragraph($"{size}, with {ranking.Method}", Tone.Line);
        document.Reading(reading);
        return document;
    }

    private static JsonMap JsonOf(RankedCandidate candidate) =>
        new(new() { ["name"] = candidate.Name }, SolveJson.Of(candidate.Value))
        {
            ["trusted"] = candidate.Trusted,
            ["reasons"] = candidate.Reasons,
            ["reasonCodes"] = candidate.ReasonCodes,
            ["improvement"] = SolveJson.Of(candidate.Improvement),
        };

    private string Assumption()
    {
        string choice = ranking.UsesLoggedProbabilities
            ? "The values rest on logged randomization: the log has the probability of each action that was taken."
            : "The log has no probabilities, so the values hold only if the state has all that the behavior went by.";
        return ranking.IsOneStep ? choice : $"{choice} The state must also have what matters of an episode's past.";
    }

    private void AddTable(Document document)
    {
        static string[] Cells(IntervalEstimate each) => [Show.Number(each.Estimate), Show.Range(each.Low, each.High)];
        static string[] Row(RankedCandidate each) =>
            [each.Name, .. Cells(each.Value), .. Cells(each.Improvement), each.Trusted ? "trusted" : "NOT trusted"];
        string[] header =
            ["candidate", Measure.ToLowerInvariant(), "95% interval", "improvement", "95% interval", "verdict"];
        document.Table([header, .. ranking.Candidates.Select(Row), ["(behavior)", .. Cells(ranking.Behavior)]]);

        string terms = ranking.LowerIsBetter ? "costs, so lower is better" : "rewards, in their units";
        string key = $"Each figure is the expected discounted sum of an episode's {terms}. {AboutIntervals}";
        document.OnPage(page => page.Paragraph(key, Tone.Note));
    }

    private Figure? Values()
    {
        RowChart chart = Chart(candidate => candidate.Value);
        if (double.IsFinite(ranking.Behavior.Estimate))
        {
            chart.Interval("the behavior", Palette.At(5), ranking.Behavior);
            chart.Mark(ranking.Behavior.Estimate);
        }

        string caption =
            "Each trusted candidate and the behavior, with 95% intervals. The dashed line is the behavior.";
        return chart.Finish("values", Measure, caption, mayBeLogarithmic: false);
    }

    private Figure? Improvements()
    {
        if (!ranking.Candidates.Any(candidate => candidate.Trusted))
        {
            return null;
        }

        RowChart chart = Chart(candidate => candidate.Improvement);
        chart.Mark(0);
        const string Caption = "How much better each is than the behavior. A recommended candidate is green.";
        return chart.Finish("improvements", "Improvement", Caption, mayBeLogarithmic: false);
    }

    /// <summary>A value that is not trusted may be anywhere, and would crowd the others out of the picture.</summary>
    private RowChart Chart(Func<RankedCandidate, IntervalEstimate> shown)
    {
        var chart = new RowChart();
        foreach (RankedCandidate candidate in ranking.Candidates.Where(candidate => candidate.Trusted))
        {
            chart.Interval(candidate.Name, Palette.At(candidate == ranking.Recommended ? 2 : 0), shown(candidate));
        }

        return chart;
    }
}
