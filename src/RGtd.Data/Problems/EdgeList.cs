using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>A model with one edge in each row: idstatefrom, idaction, idstateto, probability, reward.</summary>
internal static class EdgeList
{
    private static readonly string[] Keys = ["idstatefrom", "idaction", "idstateto", "probability", "reward"];

    public static bool Recognizes(InputFile file)
    {
        if (file.Kind != FileKind.Text)
        {
            return false;
        }

        using var lines = new CsvLines(file);
        for (int skipped = 0; skipped <= ReadLimits.TitleRows && lines.MoveNext(); skipped++)
        {
            string[] keys = Array.ConvertAll(lines.Texts(), Names.Key);
            if (keys.Contains("idstatefrom") || keys.Count(CellParser.LooksNumeric) > 2)
            {
                return keys.Contains("idstatefrom") && keys.Any(key => Names.IsNearMiss(key, "probability"));
            }
        }

        return false;
    }

    /// <summary>The edges, and the states that have none out of them, which are terminal.</summary>
    public static (List<Edge> Edges, int[] Terminal, int States) Read(InputFile file)
    {
        using var rows = new CsvRows(file, name => Keys.Contains(Names.Key(name)));
        int[] at = Array.ConvertAll(Keys, key => Enumerable.Range(0, rows.Columns.Count).Where(column => Names.Key(rows.Columns[column]) == key).ToArray() is [var only]
            ? only
            : throw file.Error($"an edge list needs exactly one {key} column."));
        if (rows.Columns.FirstOrDefault(name => ColumnNames.SuggestsEnd(name) || ColumnNames.Suggests(name, "terminated")) is { } flag)
        {
            throw file.Error($"an edge list has no column like {TextInput.Quote(flag)}. Remove it, and send the edges that end an episode to a state with no edge out of it.");
        }

        string state = Invariant($"a state: they are whole numbers from 0 to {Limits.States - 1:N0}"), action = Invariant($"an action: they are whole numbers from 0 to {Limits.Actions - 1:N0}");
        List<Edge> edges = [];
        while (rows.MoveNext())
        {
            double probability = rows.Finite(at[3]);
            if ((edges.Count == Limits.Edges ? Invariant($"there are more than {Limits.Edges:N0} edges") : Probabilities.Fault(probability)) is { } fault)
            {
                throw rows.Error(at[3], fault);
            }

            edges.Add(new(rows.Index(at[0], Limits.States, state), rows.Index(at[1], Limits.Actions, action), rows.Index(at[2], Limits.States, state), probability, rows.Finite(at[4])));
        }

        int states = edges.Count > 0 ? edges.Max(edge => Math.Max(edge.State, edge.Next)) + 1 : throw file.Error("there are no edges below the header.");
        return (edges, [.. Enumerable.Range(0, states).Except(edges.Select(edge => edge.State))], states);
    }
}
