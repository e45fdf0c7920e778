namespace RGtd.Cli;

/// <summary>Numbers as people read them in a table.</summary>
internal static class Show
{
    private const int MostValues = 8;

    public static string Number(double? value) => value is not { } number ? "" : double.IsInfinity(number) ? "infinite" : $"{number:G5}".Replace('E', 'e');

    public static string List(IReadOnlyList<double> values) =>
        string.Join(", ", values.Take(MostValues).Select(value => Number(value))) + (values.Count > MostValues ? $", ... ({values.Count} in all; see --json)" : "");

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
