namespace RGtd.Analysis;

/// <summary>The warnings about how a table or a problem file was read. Names arrive in quotes.</summary>
internal static partial class Catalogue
{
    public static Warning SeveralHeaderRows(string file, int rows, int columns, string names) => new(
        WarningKind.SkippedContent,
        Invariant($"{file} has {rows} header rows, none of which is read as data. ")
        + Invariant($"Its {columns:N0} columns of values are {names}."));

    public static Warning FirstRowTakenAsData(string file, string row) => new(
        WarningKind.SkippedContent,
        $"The first row of {file}, {row}, could be a header, and is read as data. "
        + "Give the table a header with other names, such as state, a_0, a_1.");
}
