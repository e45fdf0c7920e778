namespace RGtd.Data;

/// <summary>
/// Finds stretches of rows that come again, as when a batch is sent twice or two exports overlap. No row needs an id:
/// a stretch has drawn so many actions, rewards and states that chance would not draw them all again.
/// </summary>
internal static class RepeatedStretches
{
    // Stretches are found by windows of this many rows. A large log has only a sample of its windows looked at.
    private const int WindowRows = 8;
    private const int MostWindows = 1 << 17;

    // Chance gives a log such a stretch about once in e¹² / ln(rows) times, which is under once in 10,000.
    private const double Margin = 12;

    // Where the user says that there are copies, keeping one does more harm than losing a stretch that is none.
    private const double MarginIfTold = 2;

    /// <param name="log">The log.</param>
    /// <param name="keys">A key of each row's cells.</param>
    public static RowSet Copies(LogTable log, LargeArray<ulong> keys)
    {
        ulong WindowAt(int last) => Tally.KeyOf(keys.Span[(last + 1 - WindowRows)..(last + 1)]);
        RowSet sample = Sample(keys.Span);
        Tally windows = log.Tally(sample, WindowAt);
        RowSet recurring = sample.Where(row => windows[WindowAt(row)] is > 1 and <= RepeatedRows.MostCopies);
        if (recurring.IsEmpty)
        {
            return recurring;
        }

        Func<int, double> surpriseAt = Surprises(log, sample, recurring);
        double margin = log.Options.DropRepeats ? MarginIfTold : Margin;
        Dictionary<ulong, int> lastSeen = [];
        List<(int Start, int End)> copies = [];
        int end = 0;
        foreach (int row in recurring)
        {
            int distance = row - lastSeen.GetValueOrDefault(WindowAt(row), row);
            lastSeen[WindowAt(row)] = row;
            if (distance == 0 || row < end)
            {
                continue;
            }

            Span<ulong> all = keys.Span;
            int earliest = Math.Max(copies.LastOrDefault().End, distance);
            int start = row;
            while (start > earliest && all[start - 1] == all[start - 1 - distance])
            {
                start--;
            }

            end = row + all[row..].CommonPrefixLength(all[(row - distance)..]);

            // A stretch that overlaps its original only repeats what its first rows have drawn. It is made of whole
            // copies, and what is left over agrees by chance.
            int length = end - start;
            double surprise = Enumerable.Range(start, Math.Min(length, distance + WindowRows)).Sum(surpriseAt);
            if (surprise > Math.Log((double)log.Count * distance) + margin)
            {
                copies.Add((start, length > distance ? end - (length % distance) : end));
            }
        }

        return RowSet.Of(log.Count, copies);
    }

    /// <summary>
    /// −ln of the chance of what a row has drawn, which is how often it follows what the row before has drawn. Where
    /// rows are all different, that tells nothing. There a start is compared with the other starts, and an action has
    /// its logged probability.
    /// </summary>
    private static Func<int, double> Surprises(LogTable log, RowSet sample, RowSet recurring)
    {
        Series[] drawn = [.. log.States, .. log.All(Role.Action), log.Reward, .. log.NextStates];
        Tally before = log.Tally(sample, row => drawn.Key(row - 1));
        RowSet starts = (log.Ends.Next & sample).Where(row => before[drawn.Key(row - 1)] <= RepeatedRows.MostCopies);
        ulong Context(int row) => starts[row] ? 0 : drawn.Key(row - 1);
        ulong Pair(int row) => Tally.Join(Context(row), drawn.Key(row));
        Tally contexts = log.Tally(sample, Context);
        Tally pairs = log.Tally(sample, Pair);
        double Seen(int row) => recurring[row] ? (double)pairs[Pair(row)] / contexts[Context(row)] : 1;

        // Padding may repeat a row with its probability, though nothing was drawn.
        Series? logged = log.Has(Role.Action) ? log[Role.BehaviorProb] : null;
        bool Moves(int row) => drawn.Key(row) != drawn.Key(row - 1);
        double Logged(int row) => logged is not null && logged[row] > 0 && Moves(row) ? logged[row] : 1;
        return row => -Math.Log(Math.Min(Seen(row), Logged(row)));
    }

    /// <summary>The last rows of some windows. They are chosen by their content, so a copy has the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RowSet Sample(ReadOnlySpan<ulong> keys)
    {
        var sample = new RowSet(keys.Length);
        ulong highest = ulong.MaxValue / (ulong)(1 + (keys.Length / MostWindows));
        ulong window = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            // A row's key is shifted out again after a window's length.
            window = (window << (64 / WindowRows)) + SplitMix.Hash(keys[row]);
            if (window <= highest && row >= WindowRows)
            {
                sample.Add(row);
            }
        }

        return sample;
    }
}
