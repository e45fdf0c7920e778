namespace RGtd.Data;

/// <summary>
/// Leaves out the rows that keep the label of an episode which has ended, if none of them does anything. If some do,
/// the label is that of a worker or a user, and each end starts a new episode.
/// </summary>
internal static class Padding
{
    public static LogTable Drop(LogTable log)
    {
        if (log.Episode is null)
        {
            return log;
        }

        RowSet tails = log.Ends.TailsOf((log.Rows - log.SameLabel).Stretches());
        RowSet active = tails.Where(row => !IsIdle(log, row, followsPadding: tails[row - 1]));
        log = log with { WasPadded = HaveOneLength(log.Episode.Groups) };
        if (active.IsEmpty)
        {
            RowSet finals = FinalStates(log, tails);
            RowSet padding = tails - finals;
            log = PlainLayout.EndingIn(log, finals) with { PaddedRows = padding.Count };
            return log.Drop(padding, "rows of padding");
        }

        log = log.Note("rows after an end that keep its label are a new episode");
        bool areMostlyIdle = tails.Share(tails - active) is { Hits: >= Audits.FewestCases, Value: > Audits.NearlyAll };
        if (!areMostlyIdle || !log.WasPadded || log.Rows.IsWithin(tails | log.Ends))
        {
            return log;
        }

        return log.Doubt(Audits.Doubt(
            code: 119,
            "Most rows after an episode's end look like padding, but some have a reward or move on, as at "
            + $"{log.Place(active)}. If all are padding, mark the others in a column and give --column valid=NAME.",
            otherwise: "each end starts a new episode"));
    }

    /// <summary>A single row without a reward shows the state in which an episode was cut off.</summary>
    private static RowSet FinalStates(LogTable log, RowSet tails)
    {
        bool areSingle = (tails & tails.Next).IsEmpty && tails.IsWithin(log.Reward.Blanks);
        if (!areSingle || log.HasNext || log.States.Length == 0)
        {
            return log.NoRows;
        }

        // With a time limit, it is not yet known which ends terminate.
        RowSet shown = tails - log.States[0].Blanks;
        return log.Options.TimeLimit is null ? shown - log.Terminations.Next : shown;
    }

    /// <summary>Padding has no reward and stays in one state, or else repeats the last row.</summary>
    private static bool IsIdle(LogTable log, int row, bool followsPadding)
    {
        if (!log.Ends[row] && log.Earns(row))
        {
            return false;
        }

        bool isSameState = log.States.Key(row) == log.States.Key(row - 1);
        bool isRepeat = log.Ends[row] && isSameState && log.Reward[row] == log.Reward[row - 1];
        bool goesNowhere = log.Ends[row] || !log.HasNext || log.Leads(row, row);
        bool stays = goesNowhere && (isSameState || !followsPadding);
        return !log.HasReward(row) || isRepeat || (log.Reward[row] == 0 && stays);
    }

    /// <summary>The last may be unfinished.</summary>
    private static bool HaveOneLength(Groups episodes)
    {
        int longest = Enumerable.Range(0, episodes.Count).Max(episode => episodes.Sizes[episode]);
        return episodes.Count > 2 && episodes.Sizes.Span.Count(longest) >= Audits.NearlyAll * (episodes.Count - 1);
    }
}
