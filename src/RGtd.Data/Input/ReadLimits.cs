namespace RGtd.Data;

/// <summary>What the readers refuse, before they allocate for it. docs/limits.md lists these.</summary>
internal static class ReadLimits
{
    public const int RowLength = 1 << 23;
    public const int Columns = 1 << 18;
    public const int Nesting = 16;

    /// <summary>The values of one column, or of one array or field of lists in a log.</summary>
    public const int Cells = 2_000_000_000;

    public const int ArrayValues = 1 << 28;
    public const int JsonBytes = 1 << 28;

    /// <summary>Rows that may stand above a header, and empty rows in a row.</summary>
    public const int TitleRows = 100;

    public const int EmptyRows = 10_000_000;

    public static string OfTitleRows => Invariant($"The limit is {TitleRows} rows above a header.");

    /// <summary>Images are often stored beside the features. Unless asked for, they would crowd the columns.</summary>
    public static int ListLength(bool isKnown) => isKnown ? Columns : 1 << 12;

    public static void CheckColumns(string file, int count)
    {
        if (count > Columns)
        {
            throw new InvalidDataException(Invariant($"{file}: it passes the limit of {Columns:N0} columns."));
        }
    }
}
