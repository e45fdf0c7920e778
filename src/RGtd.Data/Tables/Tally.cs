using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace RGtd.Data;

/// <summary>
/// Counts keys, and numbers them as they come. A key stands for some cells. Unlike a dictionary, this lies in the log's
/// own memory, so it can have a key for every row.
/// </summary>
internal sealed class Tally(ColumnMemory memory)
{
    private readonly LargeList<ulong> _keys = new(memory);

    // Open addressing: each slot has a key's number plus 1, or 0.
    private LargeArray<int> _slots = memory.Array<int>(256);

    /// <summary>How often each key was added, by its number.</summary>
    public LargeList<int> Sizes { get; } = new(memory);

    public int Distinct => _keys.Count;

    public IEnumerable<int> Counts => Enumerable.Range(0, Distinct).Select(number => Sizes[number]);

    /// <summary>How often a key was added.</summary>
    public int this[ulong key] => Slot(key) is > 0 and var slot ? Sizes[slot - 1] : 0;

    /// <summary>The key of a whole list, such as a text.</summary>
    [MethodImpl(Hot.PerRow)]
    public static ulong KeyOf<T>(ReadOnlySpan<T> items)
        where T : unmanaged => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(items));

    /// <summary>The key of a list, from that of all but its last item, or 0, and that of the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Join(ulong earlier, ulong last) => SplitMix.Hash(earlier) + last;

    /// <returns>How often it has now been added.</returns>
    [MethodImpl(Hot.PerRow)]
    public int Add(ulong key) => ++Sizes[NumberOf(key)];

    /// <summary>A key that is new gets the next number.</summary>
    [MethodImpl(Hot.PerRow)]
    public int NumberOf(ulong key) => Slot(key) is > 0 and var slot ? slot - 1 : AddNew(key);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddNew(ulong key)
    {
        _keys.Add(key);
        Sizes.Add(0);
        int firstUnplaced = _keys.Count - 1;
        if (_keys.Count > _slots.Length / 2)
        {
            _slots = memory.Array<int>((int)Math.Min(4L * _slots.Length, Array.MaxLength));
            firstUnplaced = 0;
        }

        for (int number = firstUnplaced; number < _keys.Count; number++)
        {
            Slot(_keys[number]) = number + 1;
        }

        return _keys.Count - 1;
    }

    [MethodImpl(Hot.PerRow)]
    private ref int Slot(ulong key)
    {
        Span<int> slots = _slots.Span;
        int place = (int)(((SplitMix.Hash(key) >> 32) * (ulong)slots.Length) >> 32);
        while (slots[place] > 0 && _keys[slots[place] - 1] != key)
        {
            place = place + 1 == slots.Length ? 0 : place + 1;
        }

        return ref slots[place];
    }
}

internal static class RowKeys
{
    /// <summary>What is equal for rows that are equal in all these columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong Key(this Series[] columns, int row)
    {
        ulong key = 0;
        foreach (Series column in columns)
        {
            key = Tally.Join(key, column.Key(row));
        }

        return key;
    }

    /// <summary>The same for every row. Going by columns, a block at a time, is several times as fast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LargeArray<ulong> Keys(this Series[] columns)
    {
        const int BlockRows = 1 << 12;
        LargeArray<ulong> all = columns[0].Memory.Array<ulong>(columns[0].Length);
        for (int first = 0; first < all.Length; first += BlockRows)
        {
            Span<ulong> keys = all.Span.Slice(first, Math.Min(BlockRows, all.Length - first));
            foreach (Series column in columns)
            {
                ReadOnlySpan<double> numbers = column.Cells.ArePlain ? column.Cells.Values.Span[first..] : [];
                for (int i = 0; i < keys.Length; i++)
                {
                    keys[i] = Tally.Join(keys[i], numbers.IsEmpty ? column.Key(first + i) : Cells.KeyOf(numbers[i]));
                }
            }
        }

        return all;
    }

    /// <summary>The rows that have, in each of these columns, what its partner has some rows above.</summary>
    public static RowSet Matching(this Series[] columns, Series[] partners, int lag, RowSet rows) =>
        columns.Zip(partners).Aggregate(rows, (left, pair) => pair.First.Matching(pair.Second, lag, left));
}
