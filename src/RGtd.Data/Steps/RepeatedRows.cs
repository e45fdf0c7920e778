namespace RGtd.Data;

/// <summary>
/// Finds the rows that were logged or exported twice. Steps are often alike, so it takes something that two steps cannot
/// share. The copies are dropped if the user has asked for that, and are otherwise asked about.
/// </summary>
internal sealed class RepeatedRows(LogTable log)
{
    // A deterministic task repeats itself too, but after an episode or two.
    private const int ShortestCopy = 50;
    private const int FewestEpisodes = 5;

    // What comes round more often than this does so by design, and not by accident.
    private const int MostCopies = 10;

    // For each row, a hash of all its cells that have a role.
    private readonly LargeArray<ulong> _keys = log.Memory.Array(log.Count, UsedColumns(log).Key);

    public static LogTable Settle(LogTable log)
    {
        var finder = new RepeatedRows(log);
        if ((finder.OfFile() ?? finder.OfEpisodes() ?? finder.OfIdentifier()) is not (var isCopy, var how))
        {
            return log;
        }

        if (log.Options.DropRepeats)
        {
            return Settle(log.Drop(row => isCopy[row], "repeated rows"));
        }

        string count = Invariant($"{isCopy.Span.Count(true):N0}");
        return log.Doubt(Audits.Doubt(
            code: 129,
            $"{count} rows are identical to earlier ones, {how}, as at {log.Place(isCopy.Span.IndexOf(true))}. If they are "
            + "duplicates, give --drop-repeats.",
            otherwise: "each is a step of its own"));
    }

    public static Series[] UsedColumns(LogTable log) =>
        [.. Roles.Mappable.Append(Role.Lane).SelectMany(log.All).Distinct()];

    /// <summary>Finds where the rows start over, by matching them against their beginning as Knuth, Morris and Pratt do.</summary>
    private (LargeArray<bool>, string)? OfFile()
    {
        LargeArray<int> overlaps = log.Memory.Array<int>(log.Count + 1);
        for (int row = 1, matched = 0; row < log.Count; row++)
        {
            while (matched > 0 && _keys[matched] != _keys[row])
            {
                matched = overlaps[matched];
            }

            matched += _keys[matched] == _keys[row] ? 1 : 0;
            overlaps[row + 1] = matched;
        }

        int period = log.Count - overlaps[log.Count];
        IEnumerable<int> copied = log.Rows.Take(Math.Min(period, overlaps[log.Count]));
        bool isVaried = period >= log.Count / MostCopies && copied.Skip(1).Count(row => _keys[row] != _keys[row - 1]) >= ShortestCopy;
        bool hasEpisodes = copied.Count(log.Ends) is 0 or >= FewestEpisodes;
        return isVaried && hasEpisodes ? (log.Memory.Array(log.Count, row => row >= period), "in the same order") : null;
    }

    /// <summary>A worker's label comes back too, but there are few workers, and their steps differ.</summary>
    private (LargeArray<bool>, string)? OfEpisodes()
    {
        if (log.Episode is not { } labels || labels.Groups.Count < 2 * FewestEpisodes)
        {
            return null;
        }

        LargeArray<bool> isCopy = log.Memory.Array<bool>(log.Count);
        var contents = new Tally(log.Memory);
        int start = 0, returns = 0, copies = 0;
        foreach (int end in Enumerable.Range(1, log.Count).Where(row => !log.KeepsLabel(row) || log.Ends(row - 1)))
        {
            ulong content = Enumerable.Range(start, end - start).Aggregate(0UL, (key, row) => Tally.Join(key, _keys[row]));
            bool isKnown = contents.Sizes[contents.Add(content)] > 1;
            isCopy.Span[start..end].Fill(isKnown);
            returns += end - start > 1 && labels.Groups.Firsts[labels.Groups.Codes[start]] < start ? 1 : 0;
            copies += end - start > 1 && isKnown ? 1 : 0;
            start = end;
        }

        bool areSteps = log.Rows.Any(row => isCopy[row] && row > 0 && _keys[row] != _keys[row - 1] && log.KeepsLabel(row));
        return copies >= FewestEpisodes && copies >= 0.9 * returns && copies <= MostCopies * labels.Groups.Count && areSteps ? (isCopy, "as whole episodes with their labels") : null;
    }

    private (LargeArray<bool>, string)? OfIdentifier()
    {
        IEnumerable<int> steps = log.Rows.Where(row => !IsFiller(row));
        Tally rows = Tally.Of(log.Memory, steps, row => _keys[row]);
        int count = rows.Counts.Sum();
        double chanceOfLikeness = rows.Counts.Sum(size => size * (size - 1.0)) / count / count;
        foreach ((Series[] columns, int fewest) in rows.Distinct == count ? [] : Identifiers())
        {
            // A user's id is shared by different rows too, and about as often as chance has it.
            int sharing = count - Tally.Of(log.Memory, steps, columns.Key).Distinct;
            if (sharing == 0 || 4L * sharing > 3L * count)
            {
                continue;
            }

            var seen = new Tally(log.Memory);
            bool IsCopy(int row) => !IsFiller(row) && seen.Sizes[seen.Add(Tally.Join(_keys[row], columns.Key(row)))] > 1;
            LargeArray<bool> isCopy = log.Memory.Array(log.Count, IsCopy);
            int copies = count - seen.Distinct;
            double differingByChance = (1 - chanceOfLikeness) * sharing;

            // Rows from a fixed start, or in a state that lasts, come far more often than twice.
            bool areFewOfEach = copies <= 2.5 * seen.Counts.Count(size => size > 1);
            bool areEnough = differingByChance >= (log.Options.DropRepeats ? 0 : fewest - 0.5);
            if (areEnough && areFewOfEach && 10 * (sharing - copies) <= differingByChance)
            {
                return (isCopy, $"even in {columns[^1].Quoted}");
            }
        }

        return null;
    }

    /// <summary>The columns that may tell any two steps apart, each with the fewest copies that are no chance.</summary>
    private IEnumerable<(Series[] Columns, int Fewest)> Identifiers()
    {
        const int MostSpare = 32;
        bool IsCode(Series column) => column.All(number => number % 1 is 0 or double.NaN);
        bool isOfState = !log.HasFeatures && log.States is [var state] && 2 * state.Groups.Count > log.Count;
        if (log.Time is { } time && (log.Episode is not null || TimeColumn.IsCalendar(time)))
        {
            yield return ([.. log.All(Role.Lane), .. log.All(Role.Episode), time], 1);
        }

        foreach (Series id in isOfState ? [] : log.Spare.Take(MostSpare).Where(IsCode))
        {
            yield return ([id], 3);
        }

        // Measurements are fine enough if rows that agree in all but one agree in that too.
        Series[] varying = Array.FindAll(log.All(Role.Phi), column => !column.All(number => number == column[0]));
        if (varying.Length > 1)
        {
            yield return (varying[1..], Audits.FewestCases);
        }

        yield return ([log.Reward], Audits.FewestCases);
    }

    private bool IsFiller(int row) => log[Role.Valid]?[row] == 0 || !log.HasReward(row)
        || FillerRows.Holds(log, row, log.Options.Filler ?? 0);
}
