namespace RGtd.Data;

/// <summary>A model with one edge in each row: idstatefrom, idaction, idstateto, probability, reward.</summary>
internal static class EdgeList
{
    public static bool Recognizes(InputFile file) => file.Kind == FileKind.Text && FindHeader(file) >= 0;

    public static LabelledEdges Read(InputFile file, int mostEdges = Limits.Edges)
    {
        Table table = file.Csv.ReadBelow(FindHeader(file), ColumnMemory.ForLog(), mostEdges);
        RefuseEndFlag(table);
        Series Column(string key) => Array.FindAll(table.Columns, column => Names.Key(column.Name) == key) is [var only]
            ? only
            : throw file.Error($"an edge list needs exactly one {key} column.");

        var list = new LabelledEdges();
        Func<int, int> from = IdsOf(Column("idstatefrom"), list.States);
        Func<int, int> action = IdsOf(Column("idaction"), list.Actions);
        Func<int, int> to = IdsOf(Column("idstateto"), list.States);
        Series probability = Column("probability");
        Series reward = Column("reward");
        list.Edges.Capacity = table.Rows > 0 ? table.Rows : throw file.Error("there are no edges below the header.");
        for (int row = 0; row < table.Rows; row++)
        {
            list.Edges.Add(new(from(row), action(row), to(row), probability.Chance(row), reward.Finite(row)));
        }

        Series? outcome = Array.Find(table.Columns, column => Names.Key(column.Name) == "idoutcome");
        if (outcome is not null && Average(list.Edges, outcome.Groups) is > 1 and var models)
        {
            list.Warnings.Add(Catalogue.SeveralOutcomes(Path.GetFileName(file.Name), outcome.Quoted, models));
        }

        return list;
    }

    private static int FindHeader(InputFile file)
    {
        foreach ((int place, TableRow row) in file.Csv.Top.Take(ReadLimits.TitleRows + 1).Index())
        {
            string[] keys = Array.ConvertAll(row.Cells, Names.Key);
            if (keys.Contains("idstatefrom") || keys.Count(NumberFormat.LooksNumeric) > 2)
            {
                bool hasProbability = keys.Any(key => Names.IsNearMiss(key, "probability"));
                return keys.Contains("idstatefrom") && hasProbability ? place : -1;
            }
        }

        return -1;
    }

    private static void RefuseEndFlag(Table table)
    {
        static bool IsFlag(Series column) =>
            ColumnNames.SuggestsEnd(column.Name) || ColumnNames.Suggests(column.Name, Role.Terminated);
        if (Array.Find(table.Columns, IsFlag) is { } flag)
        {
            throw table.Error($"an edge list has no column like {flag.Quoted}. "
                + "Remove it, and send the edges that end an episode to a state with no edge out of it.");
        }
    }

    private static Func<int, int> IdsOf(Series column, LabelSet labels)
    {
        int[] ids = Array.ConvertAll(column.PresentIn(column.Rows).Labels, labels.Add);
        return row => ids[column.Groups.Codes[row]];
    }

    /// <summary>Shares each action's probability among the sampled models that have it.</summary>
    /// <returns>The most models that any has.</returns>
    private static int Average(List<Edge> edges, Groups outcomes)
    {
        Dictionary<(int, int), int> models = edges
            .Select((edge, row) => (edge.State, edge.Action, Outcome: outcomes.Codes[row]))
            .Distinct()
            .CountBy(each => (each.State, each.Action))
            .ToDictionary();
        Dictionary<(int, int), double> totals = edges
            .AggregateBy(edge => (edge.State, edge.Action), 0.0, (sum, edge) => sum + edge.Probability)
            .ToDictionary();

        // Where an action's probabilities sum to 1 as they stand, the column only numbers its outcomes.
        int ModelsOf(Edge edge) => totals[(edge.State, edge.Action)] > 1.5 ? models[(edge.State, edge.Action)] : 1;
        int most = edges.Max(ModelsOf);
        for (int row = 0; row < edges.Count; row++)
        {
            edges[row] = edges[row] with { Probability = edges[row].Probability / ModelsOf(edges[row]) };
        }

        return most;
    }
}
