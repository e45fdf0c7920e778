namespace RGtd.Data;

/// <summary>An array of any rank, last index fastest.</summary>
/// <param name="Source">Where it came from, for messages.</param>
/// <param name="Shape">The length of each dimension.</param>
/// <param name="Values">The values.</param>
internal sealed record NumberArray(string Source, int[] Shape, double[] Values)
{
    /// <summary>
    /// The cells of the index column, row by row; null if there is none, or it numbers the rows from 0.
    /// </summary>
    public string[]? RowLabels { get; init; }

    /// <summary>The header's names of the columns of values, column by column; null without a header.</summary>
    public string[]? ColumnLabels { get; init; }

    /// <summary>The header's name of the index column, if there is one.</summary>
    public string? IndexName { get; init; }

    /// <summary>What was noticed about the file.</summary>
    public IReadOnlyList<Finding> Warnings { get; init; } = [];

    public string ShapeText =>
        Shape.Length == 0 ? "a single number" : string.Concat(Shape.Select(length => Invariant($"[{length}]")));

    public InvalidDataException WrongShape(string expected) =>
        new($"{Source} has the shape {ShapeText}, but it must be {expected}.");

    /// <summary>The rows of a table. A plain list is a table of one column.</summary>
    public double[][] Rows() => Shape.Length is 1 or 2 && Values.Length > 0
        ? [.. Values.Chunk(Values.Length / Shape[0])]
        : throw WrongShape("a table with one row for each state");

    /// <summary>The values of a list, or of a table with one row or one column.</summary>
    public double[] List() => Shape is [] or [_] or [1, _] or [_, 1] ? Values : throw WrongShape("a list");
}
