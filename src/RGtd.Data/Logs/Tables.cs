using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>The tables that go with a log.</summary>
internal static class Tables
{
    public static double[][] Features(string path)
    {
        NumberArray table = NumberArray.Load(path);
        double[][] rows = table.Rows();
        int bad = Guard.FirstNotFinite(table.Values);
        return bad < 0 ? rows : throw new InvalidDataException(Invariant($"{path}, row {bad / rows[0].Length}, column {bad % rows[0].Length} (from 0): {table.Values[bad]} is not a finite number."));
    }

    /// <summary>A policy, in which the row of a terminal state may be all zeros.</summary>
    public static double[][]? Policy(string? path, int? states)
    {
        try
        {
            return path is null ? null : [.. NumberArray.Load(path, states).Rows().Select((row, state) =>
                row.All(chance => chance == 0) ? row : Probabilities.Normalize(row, row.Length, Invariant($"the row of state {state}")))];
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }
}
