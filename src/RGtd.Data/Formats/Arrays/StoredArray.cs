namespace RGtd.Data;

/// <summary>An array in an .npz or HDF5 file, whose values are not read until they are asked for.</summary>
/// <param name="Name">Its name, with that of a member of a group as <c>outer.inner</c>.</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Read">Gives all its values, with the last index running fastest.</param>
internal sealed record StoredArray(string Name, long[] Shape, Func<ColumnMemory, Series> Read)
{
    /// <summary>Deflate cannot pack tighter, so a file that claims more values for each byte is damaged.</summary>
    public const double BestPacking = 1040;

    /// <summary>The length of the first axis; −1 for a single value.</summary>
    public long Rows => Shape.FirstOrDefault(-1);

    public bool IsSingleValue => Shape.All(length => length == 1);

    public string ShapeText => $"({string.Join(", ", Shape.Select(length => Invariant($"{length}")))})";

    /// <summary>How many values some axes hold, as a double so that it cannot overflow.</summary>
    public static double Values(IEnumerable<long> axes) => axes.Aggregate(1.0, (values, length) => values * length);

    /// <summary>The values under one index of the first few axes.</summary>
    public double Width(int leadingAxes) => Values(Shape.Skip(leadingAxes));

    public double ReadSingleValue() => Read(ColumnMemory.Heap)[0];
}
