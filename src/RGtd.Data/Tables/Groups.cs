namespace RGtd.Data;

/// <summary>Rows, divided by a key. Groups are numbered as they come.</summary>
internal sealed class Groups
{
    /// <param name="repeats">Some rows that are known to have the key of the row above.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Groups(ColumnMemory memory, int rows, Func<int, ulong> keyOf, RowSet? repeats = null)
    {
        var tally = new Tally(memory);
        var firsts = new LargeList<int>(memory);
        Codes = memory.Array<int>(rows);
        for (int row = 0, group = 0; row < rows; row++)
        {
            group = repeats?[row] == true ? group : tally.NumberOf(keyOf(row));
            Codes[row] = group;
            if (tally.Sizes[group]++ == 0)
            {
                firsts.Add(row);
            }
        }

        Firsts = firsts.ToArray();
        Sizes = tally.Sizes.ToArray();
    }

    /// <summary>Each row's group.</summary>
    public LargeArray<int> Codes { get; }

    /// <summary>Each group's first row.</summary>
    public LargeArray<int> Firsts { get; }

    /// <summary>Each group's number of rows.</summary>
    public LargeArray<int> Sizes { get; }

    public int Count => Firsts.Length;

    /// <summary>Whether each group's rows are together.</summary>
    public bool AreContiguous => Enumerable.Range(0, Count - 1).All(i => Firsts[i] + Sizes[i] == Firsts[i + 1]);

    /// <summary>The first row that is in the group of a row.</summary>
    public int FirstLike(int row) => Firsts[Codes[row]];

    /// <summary>The rows, with each group's together and in their own order.</summary>
    public LargeArray<int> Order()
    {
        LargeArray<int> next = Codes.Memory.Array<int>(Count);
        for (int group = 1; group < Count; group++)
        {
            next[group] = next[group - 1] + Sizes[group - 1];
        }

        LargeArray<int> order = Codes.Memory.Array<int>(Codes.Length);
        for (int row = 0; row < Codes.Length; row++)
        {
            order[next[Codes[row]]++] = row;
        }

        return order;
    }
}
