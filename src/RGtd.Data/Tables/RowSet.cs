using System.Collections;
using System.Numerics;

namespace RGtd.Data;

/// <summary>
/// Some rows of a table, as one bit for each. Sets combine 64 rows at a time, so it costs next to nothing to ask for
/// the ends that a start follows. Unlike LINQ's, these methods do their work at once. A set that has been handed on
/// stays as it is.
/// </summary>
/// <param name="length">The number of rows in the table.</param>
internal sealed class RowSet(int length) : IReadOnlyCollection<int>
{
    private const int WordBits = 64;

    private readonly ulong[] _words = new ulong[(length + (WordBits - 1L)) / WordBits];

    public int Length => length;

    public int Count => _words.Sum(BitOperations.PopCount);

    public bool IsEmpty => FirstWithin(0, length) == length;

    /// <summary>The first row, or the table's length if there is none.</summary>
    public int First => FirstWithin(0, length);

    /// <summary>The row below each of these.</summary>
    public RowSet Next => Of(length, word => (Word(word) << 1) | (Word(word - 1) >> (WordBits - 1)));

    /// <summary>The row above each of these.</summary>
    public RowSet Previous => Of(length, word => (Word(word) >> 1) | (Word(word + 1) << (WordBits - 1)));

    /// <summary>Whether a row is in the set. One beyond either end of the table is not.</summary>
    public bool this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ((Word(row >> 6) >> row) & 1) != 0;
    }

    public static RowSet operator &(RowSet left, RowSet right) =>
        Of(left.Length, word => left._words[word] & right._words[word]);

    public static RowSet operator |(RowSet left, RowSet right) =>
        Of(left.Length, word => left._words[word] | right._words[word]);

    public static RowSet operator -(RowSet left, RowSet right) =>
        Of(left.Length, word => left._words[word] & ~right._words[word]);

    public static RowSet Full(int length) => Of(length, _ => ulong.MaxValue);

    /// <summary>Makes a set 64 rows at a time, with the first of them in the lowest bit.</summary>
    public static RowSet Of(int length, Func<int, ulong> wordAt)
    {
        var set = new RowSet(length);
        for (int word = 0; word < set._words.Length; word++)
        {
            long spareBits = Math.Max(0, ((word + 1L) * WordBits) - length);
            set._words[word] = wordAt(word) & (ulong.MaxValue >> (int)spareBits);
        }

        return set;
    }

    /// <summary>The rows in which one column has the number that another has some rows above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RowSet OfEqual(ReadOnlySpan<double> numbers, ReadOnlySpan<double> others, int lag)
    {
        var set = new RowSet(numbers.Length);
        for (int row = lag; row < numbers.Length; row++)
        {
            set.AddIf(row, Cells.KeyOf(numbers[row]) == Cells.KeyOf(others[row - lag]));
        }

        return set;
    }

    /// <summary>The rows from each start up to its end.</summary>
    public static RowSet Of(int length, params IEnumerable<(int Start, int End)> stretches)
    {
        var set = new RowSet(length);
        foreach ((int start, int end) in stretches)
        {
            for (int row = start; row < end; row++)
            {
                set.Add(row);
            }
        }

        return set;
    }

    /// <returns>Whether the row is new.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int row)
    {
        bool isNew = !this[row];
        _words[row >> 6] |= 1UL << row;
        return isNew;
    }

    /// <summary>The first row from a start and before an end, or that end if there is none.</summary>
    public int FirstWithin(int start, int end)
    {
        for (long row = start; row < end; row = (row | (WordBits - 1)) + 1)
        {
            ulong rest = _words[row >> 6] >> (int)row;
            if (rest != 0)
            {
                return Math.Min(end, (int)row + BitOperations.TrailingZeroCount(rest));
            }
        }

        return end;
    }

    /// <summary>From each of these rows up to the next, or to the end of the table.</summary>
    public IEnumerable<(int Start, int End)> Stretches() => this.Select(row => (row, FirstWithin(row + 1, length)));

    /// <summary>In each of some stretches, the rows that come after the first of these.</summary>
    public RowSet TailsOf(IEnumerable<(int Start, int End)> stretches) =>
        Of(length, stretches.Select(each => (FirstWithin(each.Start, each.End) + 1, each.End)));

    /// <summary>The rows are asked about once each, and in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowSet Where(Func<int, bool> holds)
    {
        var set = new RowSet(length);
        foreach (int row in this)
        {
            set.AddIf(row, holds(row));
        }

        return set;
    }

    /// <summary>The first row for which something holds, if there is one.</summary>
    public int? Find(Func<int, bool> holds) => Find(holds, wanted: true);

    public bool Any(Func<int, bool> holds) => Find(holds, wanted: true) is not null;

    public bool All(Func<int, bool> holds) => Find(holds, wanted: false) is null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(Func<int, double> numberOf)
    {
        double sum = 0;
        foreach (int row in this)
        {
            sum += numberOf(row);
        }

        return sum;
    }

    public bool IsWithin(RowSet others) => (this - others).IsEmpty;

    /// <summary>How many of these rows are among some others.</summary>
    public Proportion Share(RowSet others) => new((this & others).Count, Count);

    public Proportion Share(Func<int, bool> holds) => Share(Where(holds));

    public Enumerator GetEnumerator() => new(_words);

    IEnumerator<int> IEnumerable<int>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>It has no branch, which the processor would often guess wrong.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddIf(int row, bool holds) => _words[row >> 6] |= (ulong)Unsafe.BitCast<bool, byte>(holds) << row;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Word(int word) => (uint)word < (uint)_words.Length ? _words[word] : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? Find(Func<int, bool> holds, bool wanted)
    {
        foreach (int row in this)
        {
            if (holds(row) == wanted)
            {
                return row;
            }
        }

        return null;
    }

    public struct Enumerator(ulong[] words) : IEnumerator<int>
    {
        private int _word = -1;
        private ulong _rest;

        public int Current { get; private set; }

        readonly object IEnumerator.Current => Current;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (_rest == 0)
            {
                if (++_word >= words.Length)
                {
                    return false;
                }

                _rest = words[_word];
            }

            Current = (_word * WordBits) + BitOperations.TrailingZeroCount(_rest);
            _rest &= _rest - 1;
            return true;
        }

        public void Reset() => this = new(words);

        public readonly void Dispose()
        {
        }
    }
}
