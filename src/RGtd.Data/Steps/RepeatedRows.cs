namespace RGtd.Data;

/// <summary>
/// Finds the rows that were logged or exported twice. Steps are often alike, so it takes something that two steps
/// cannot share. The copies are dropped if the user has asked for that, and are otherwise asked about.
/// </summary>
internal sealed class RepeatedRows(LogTable log)
{
    public const int Code = 129;

    /// <summary>What comes round more often than this does so by design, and not by accident.</summary>
    public const int MostCopies = 10;

    // A deterministic task repeats itself too, but after an episode or two.
    private const int ShortestCopy = 50;
    private const int FewestEpisodes = 5;

    // Rows from a fixed start, or in a state that lasts, have more copies each than this.
    private const double MostCopiesOfARow = 2.5;

    // A column identifies nothing if more of the rows than this share their value with an earlier one.
    private const double MostSharing = 0.75;

    // For each row, a key of all its cells that have a role.
    private readonly LargeArray<ulong> _keys = log.Used.Keys();

    public static LogTable Settle(LogTable log)
    {
        if (!log.Options.DropRepeats)
        {
            return log with { RepeatSearch = Task.Run(() => new RepeatedRows(log).Doubt()) };
        }

        return new RepeatedRows(log).Find() is { } copies ? Settle(log.Drop(copies.Rows, "repeated rows")) : log;
    }

    private Copies? Find() => OfFile() ?? OfIdentifiers() ?? OfStretches() ?? OfEpisodes();

    private Copies? OfStretches() =>
        RepeatedStretches.Copies(log, _keys) is { IsEmpty: false } rows ? new(rows, "many on end") : null;

    private Finding? Doubt() => Find() is not (var rows, var how) ? null : Audits.Doubt(
        Code,
        Invariant($"{rows.Count:N0} rows are identical to earlier ones, {how}, as at {log.Place(rows)}. If they are ")
        + "duplicates, give --drop-repeats.",
        otherwise: "each is a step of its own");

    private bool Changes(int row) => _keys[row] != _keys[row - 1];

    /// <summary>The log starts over where its first changes come again, if all the rest follows.</summary>
    private Copies? OfFile()
    {
        int[] changes = [.. Enumerable.Range(1, log.Count - 1).Where(Changes).Take(ShortestCopy)];
        if (changes.Length < ShortestCopy)
        {
            return null;
        }

        Span<ulong> keys = _keys.Span;
        Span<ulong> opening = keys[(changes[0] - 1)..(changes[^1] + 1)];
        int period = 1 + keys[changes[0]..].IndexOf(opening);
        bool startsOver = period > changes[^1] && period >= log.Count / MostCopies && keys.StartsWith(keys[period..]);
        int copiedEnds = log.Ends.Count(row => row < Math.Min(period, log.Count - period));
        bool hasEpisodes = copiedEnds is 0 or >= FewestEpisodes;
        return startsOver && hasEpisodes ? new(RowSet.Of(log.Count, (period, log.Count)), "in the same order") : null;
    }

    /// <summary>A worker's label comes back too, but there are few workers, and their steps differ.</summary>
    private Copies? OfEpisodes()
    {
        RowSet firsts = (log.Rows - log.SameLabel) | log.Ends.Next;
        if (log.Episode?.Groups is not { Count: >= 2 * FewestEpisodes } labels || firsts.Count == labels.Count)
        {
            return null;
        }

        var contents = new Tally(log.Memory);
        bool IsCopy((int Start, int End) rows) => contents.Add(Tally.KeyOf(_keys.Span[rows.Start..rows.End])) > 1;
        RowSet copies = RowSet.Of(log.Count, firsts.Stretches().Where(IsCopy));
        RowSet returns = (firsts & (log.Rows - firsts).Previous).Where(row => labels.FirstLike(row) < row);
        Proportion copied = returns.Share(copies);
        bool isFound = copied is { Hits: >= FewestEpisodes, Value: >= Audits.NearlyAll }
            && copied.Hits <= MostCopies * labels.Count
            && (copies & log.SameLabel).Any(Changes);
        return isFound ? new(copies, "as whole episodes with their labels") : null;
    }

    private Copies? OfIdentifiers()
    {
        RowSet steps = log.Rewarded - FillerRows.Holding(log, log.Options.Filler ?? 0);
        steps -= log[Role.Valid]?.RowsOf(0) ?? log.NoRows;
        double count = steps.Count;
        bool IsCoarse(Series[] columns) => columns is [{ Extent: { IsWhole: true } extent }]
            && extent.Highest - extent.Lowest + 1 < (1 - MostSharing) * count;
        Tally? whole = null;
        foreach ((Series[] columns, int fewest) in Identifiers().Where(id => !IsCoarse(id.Columns)))
        {
            LargeArray<ulong>? joined = columns.Length > 1 ? columns.Keys() : null;
            ulong IdOf(int row) => joined?[row] ?? columns[0].Key(row);
            double sharing = count - log.Tally(steps, IdOf).Distinct;
            if (sharing == 0 || sharing > MostSharing * count)
            {
                continue;
            }

            var seen = new Tally(log.Memory);
            RowSet copies = steps.Where(row => seen.Add(Tally.Join(_keys[row], IdOf(row))) > 1);
            if (copies.IsEmpty)
            {
                continue;
            }

            // A user's id is shared by different rows too, and about as often as chance has it.
            whole ??= log.Tally(steps, row => _keys[row]);
            double chanceOfLikeness = whole.Counts.Sum(size => size * (size - 1.0)) / count / count;
            double differingByChance = (1 - chanceOfLikeness) * sharing;
            bool seldomDiffer = sharing - copies.Count <= (1 - Audits.NearlyAll) * differingByChance;
            bool areEnough = log.Options.DropRepeats || Math.Round(differingByChance) >= fewest;
            bool areFew = copies.Count <= MostCopiesOfARow * seen.Counts.Count(size => size > 1);
            if (seldomDiffer && areEnough && areFew && !(columns[0] == log.Reward && IsRewardFromATable(steps)))
            {
                return new(copies, $"even in {columns[^1].Quoted}");
            }
        }

        return null;
    }

    /// <summary>Whether states come again, with other rewards, but each step always has the same.</summary>
    private bool IsRewardFromATable(RowSet steps)
    {
        int Distinct(Series[] columns) => log.Tally(steps, row => columns.Key(row)).Distinct;
        Series[] step = [.. log.States, .. log.All(Role.Action), .. log.NextStates, .. log.All(Role.Terminated)];
        return Distinct([.. step, log.Reward]) == Distinct(step)
            && Distinct([.. log.States, log.Reward]) > Distinct(log.States);
    }

    /// <summary>The columns that may tell any two steps apart, with the fewest copies that are no chance.</summary>
    private IEnumerable<(Series[] Columns, int Fewest)> Identifiers()
    {
        // What only ever rises has no value twice.
        static bool Rises(Series column, RowSet rows) => rows.All(row => column[row] > column[row - 1]);
        if (log.Time is { } time && (log.Episode is not null || TimeColumn.IsCalendar(time))
            && !(Rises(time, log.SameLabel) && log.Episode?.Groups.AreContiguous != false))
        {
            yield return ([.. log.All(Role.Lane), .. log.All(Role.Episode), time], 1);
        }

        // Where most states occur once, they tell rows apart by themselves, and an id beside them may be theirs.
        IEnumerable<Series> ids = log.Spare.Take(Audits.MostSpare).Where(column => !column.Extent.HasFractions);
        bool StatesAreIds() => log is { HasFeatures: false, States: [var state] } && 2 * state.Groups.Count > log.Count;
        foreach (Series id in ids.Where(id => !Rises(id, log.Rows.Next) && !StatesAreIds()))
        {
            yield return ([id], Audits.FewestProofs);
        }

        // Measurements are fine enough if rows that agree in all but one agree in that too.
        if (Array.FindAll(log.All(Role.Phi), column => !column.Extent.IsConstant) is [_, _, ..] varying)
        {
            yield return (varying[1..], Audits.FewestCases);
        }

        yield return ([log.Reward], Audits.FewestCases);
    }

    /// <param name="Rows">All but the first of each.</param>
    /// <param name="How">What shows them, as part of a sentence.</param>
    private sealed record Copies(RowSet Rows, string How);
}
