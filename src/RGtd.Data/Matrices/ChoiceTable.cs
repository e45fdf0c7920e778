namespace RGtd.Data;

/// <summary>
/// Reads a deterministic policy that is written as each state's action, and not as probabilities. It gets a column for
/// each action that it takes. Null stands for a table of another kind.
/// </summary>
internal static class ChoiceTable
{
    private static readonly string[] Headings = ["policy", "choice", "decision", "bestaction", "recommended"];

    public static NumberArray? OfList(NumberArray list) => list.Shape is [> 0] && list.Values.All(double.IsInteger)
        ? Spread(list.Source, [.. list.Values.Select(action => Invariant($"{action}"))])
        : null;

    public static NumberArray? OfText(InputFile file)
    {
        TableRow[] top = file.Csv.Top;
        foreach ((int place, TableRow header) in top.Take(ReadLimits.TitleRows + 1).Index())
        {
            int[] choices = [.. Enumerable.Range(0, header.Width).Where(column => NamesChoice(header[column]))];
            int state = Array.FindLastIndex(header.Cells, TableRow.IsIndexName);
            if (choices is [var action] && (state >= 0 || action > 0) && !header.Cells.Any(NumberFormat.LooksNumeric))
            {
                state = state < 0 ? action - 1 : state;
                bool hasProbabilities = top.Skip(place + 1).Any(row => HasProbabilities(row, header, state, action));
                return hasProbabilities ? null : Read(file, place, state, action);
            }
        }

        // Words are no probabilities, so beside the states they are actions under any heading.
        bool HasWord(TableRow row) => row.Width == 2 && row.Kind(1) == CellKind.Word && row[1].Any(char.IsLetter);
        bool hasOnlyWords = top.Length > 1 && top.All(HasWord);
        return hasOnlyWords ? Read(file, header: 0, state: 0, action: 1) : null;
    }

    private static bool NamesChoice(string name) => ColumnNames.Is(name, Role.TargetAction)
        || Headings.Contains(Names.Key(name))
        || (ColumnNames.Is(name, Role.Action) && name.Length > 1);

    /// <summary>Other columns have numbers, as they do beside an action that is called "act".</summary>
    private static bool HasProbabilities(TableRow row, TableRow header, int state, int action)
    {
        IEnumerable<int> others = Enumerable.Range(0, row.Width).Except([state, action]);
        bool IsUnnamedIndex(int column) => column < header.Width && header[column] is "";
        bool isFraction = NumberFormat.Parse(row[action].Replace(',', '.')) is > 0 and < 1;
        return isFraction || others.Any(column => !IsUnnamedIndex(column) && row.Kind(column) == CellKind.Number);
    }

    private static NumberArray Read(InputFile file, int header, int state, int action)
    {
        Table table = file.Csv.Read(header + 1, file.Csv.Top[header].Cells, ColumnMemory.Heap, Guard.MaxSparseFeatures);
        Series states = table.Columns[state];
        Series actions = table.Columns[action];
        if (states.Rows.Find(row => states.IsBlank(row) || states.Groups.FirstLike(row) != row) is { } bad)
        {
            throw states.IsNot(bad, "new here: it has a second action. Each state needs one row");
        }

        string[] choices = [.. actions.Rows.Select(row => actions.IsBlank(row) ? "" : actions.Text(row))];
        return Spread(file.Name, choices) with { RowLabels = states.Labels, IndexName = states.Name };
    }

    /// <summary>A blank, as a terminal state may have, takes no action.</summary>
    private static NumberArray Spread(string source, string[] choices)
    {
        string[] actions = [.. choices.Where(choice => choice.Length > 0).DistinctBy(Numbering.KeyOf)];
        if (actions.Length == 0 || (long)actions.Length * choices.Length > ReadLimits.ArrayValues)
        {
            string limit = Invariant($"at least one action, and at most {ReadLimits.ArrayValues:N0} states × actions");
            throw new InvalidDataException($"{source}: a policy must have {limit}.");
        }

        var numbering = new Numbering(actions);
        var values = new double[choices.Length * actions.Length];
        foreach ((int row, string choice) in choices.Index().Where(each => each.Item.Length > 0))
        {
            values[(row * actions.Length) + numbering.Find(choice)] = 1;
        }

        return new(source, [choices.Length, actions.Length], values) { ColumnLabels = actions };
    }
}
