using System.IO.Hashing;
using System.Runtime.InteropServices;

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

    /// <param name="log">The log.</param>
    /// <param name="keys">A key of each row's cells.</param>
    public static RowSet Copies(LogTable log, LargeArray<ulong> keys)
    {
        ulong WindowAt(int last) => Window(keys.Span[(last + 1 - WindowRows)..(last + 1)]);
        RowSet sample = Sample(keys.Span);
        Tally windows = log.Tally(sample, WindowAt);
        RowSet recurring = sample.Where(row => windows[WindowAt(row)] is > 1 and <= RepeatedRows.MostCopies);
        RowSet copies = log.NoRows;
        if (recurring.IsEmpty)
        {
            return copies;
        }

        Func<int, double> surpriseAt = Surprises(log, sample, recurring);

        Dictionary<ulong, int> lastSeen = [];
        int end = 0;
        int lastCopyEnd = 0;
        foreach (int row in recurring)
        {
            int distance = row - lastSeen.GetValueOrDefault(WindowAt(row), row);
            lastSeen[WindowAt(row)] = row;
            if (distance == 0 || row < end)
            {
                continue;
            }

            Span<ulong> all = keys.Span;
            int start = row;
            while (start > Math.Max(lastCopyEnd, distance) && all[start - 1] == all[start - 1 - distance])
            {
                start--;
            }

            end = row + all[row..].CommonPrefixLength(all[(row - distance)..]);

            // A stretch that overlaps its original only repeats what its first rows have drawn. It is made of whole
            // copies, and what is left over agrees by chance.
            int length = end - start;
            double surprise = Enumerable.Range(start, Math.Min(length, distance + WindowRows)).Sum(surpriseAt);
            if (surprise > Math.Log((double)log.Count * distance) + Margin)
            {
                lastCopyEnd = length > distance ? end - (length % distance) : end;
                copies.AddRange(start, lastCopyEnd);
            }
        }

        return copies;
    }

    /// <summary>
    /// −ln of the chance of what a row has drawn. That is how often it follows what the row before has drawn, or an
    /// end. Where states are all different, this sees only the starts, but the action's probability is known too.
    /// </summary>
    private static Func<int, double> Surprises(LogTable log, RowSet sample, RowSet recurring)
    {
        Series[] drawn = [.. log.States, .. log.All(Role.Action), log.Reward, .. log.NextStates];
        RowSet afterEnds = log.Ends.Next;
        ulong Context(int row) => afterEnds[row] ? 0 : drawn.Key(row - 1);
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

    private static ulong Window(ReadOnlySpan<ulong> keys) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(keys));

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
