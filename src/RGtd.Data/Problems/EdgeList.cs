namespace RGtd.Data;

/// <summary>A CSV file with one edge in each row: idstatefrom, idaction, idstateto, probability, reward.</summary>
internal static class EdgeList
{
    public static bool Recognizes(InputFile file) => file.Kind == FileKind.Text && FindHeader(file) >= 0;

    public static EdgeTable Read(InputFile file, int mostEdges = Limits.Edges)
    {
        Table table = file.Csv.ReadBelow(FindHeader(file), ColumnMemory.ForLog(), mostEdges);
        static bool IsFlag(Series column) =>
            ColumnNames.SuggestsEnd(column.Name) || ColumnNames.Suggests(column.Name, Role.Terminated);
        if (Array.Find(table.Columns, IsFlag) is { } flag)
        {
            throw table.Error($"an edge list has no column like {flag.Quoted}. "
                + "Remove it, and send the edges that end an episode to a state with no edge out of it.");
        }

        var byKey = table.Columns.ToLookup(column => Names.Key(column.Name));
        Series Column(string key) => byKey[key].ToArray() is [var only]
            ? only
            : throw file.Error($"an edge list needs exactly one {key} column.");
        var edges = new EdgeTable(
            Column("idstatefrom"), Column("idaction"), Column("idstateto"), Column("probability"), Column("reward"));
        return table.Rows > 0
            ? edges with { Outcome = byKey["idoutcome"].FirstOrDefault() }
            : throw file.Error("there are no edges below the header.");
    }

    private static int FindHeader(InputFile file)
    {
        static bool IsHeader(TableRow row) => row.Cells.Select(Names.Key).Contains("idstatefrom")
            && row.Cells.Any(name => Names.IsNearMiss(Names.Key(name), "probability"));
        var top = file.Csv.Top.Take(ReadLimits.TitleRows + 1);
        return top.TakeWhile(row => row.Cells.Count(NumberFormat.LooksNumeric) <= 2).ToList().FindIndex(IsHeader);
    }
}
