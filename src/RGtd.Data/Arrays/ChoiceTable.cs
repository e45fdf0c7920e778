using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Reads a deterministic policy that is written as each state's action, and not as probabilities.</summary>
internal static class ChoiceTable
{
    private static readonly string[] Headings = ["policy", "choice", "decision", "bestaction", "recommended"];

    /// <summary>The same with a column for each action that it takes; null for a table of another kind.</summary>
    public static NumberArray? Load(string path)
    {
        // A pipe is left whole for the reader of probabilities.
        if (InputFile.MayBePipe(path))
        {
            return null;
        }

        // A path that is no file may name an array within one.
        using InputFile? file = PackedFiles.Exists(path) ? new(path) : null;
        return file is { Kind: FileKind.Text } ? OfText(file) : OfList(NumberArray.Load(path));
    }

    public static NumberArray? OfList(NumberArray list) => list.Shape is [> 0] && list.Values.All(double.IsInteger)
        ? Spread(list.Source, [.. list.Values.Select(action => Invariant($"{action}"))])
        : null;

    private static NumberArray? OfText(InputFile file)
    {
        using var lines = new CsvLines(file);
        for (int skipped = 0; skipped <= ReadLimits.TitleRows && lines.MoveNext(); skipped++)
        {
            string[] header = lines.Texts();
            int[] choices = [.. Enumerable.Range(0, header.Length).Where(column => NamesChoice(header[column]))];
            int state = Array.FindLastIndex(header, TableRow.IsIndexName);
            if (choices is [var action] && (state >= 0 || action > 0) && !header.Any(CellParser.LooksNumeric))
            {
                return Read(file, lines, header, state < 0 ? action - 1 : state, action);
            }
        }

        return OfTwoColumns(file);
    }

    /// <summary>Words are no probabilities, so beside the states they are actions under any heading.</summary>
    private static NumberArray? OfTwoColumns(InputFile file)
    {
        if (!HasOnlyWordsBesideStates(file))
        {
            return null;
        }

        using var lines = new CsvLines(file);
        lines.MoveNext();
        return Read(file, lines, lines.Texts(), state: 0, action: 1);
    }

    private static bool HasOnlyWordsBesideStates(InputFile file)
    {
        using var lines = new CsvLines(file);
        int rows = 0;
        for (; lines.MoveNext(); rows++)
        {
            if (lines.Count != 2 || !lines.Text(1).Any(char.IsLetter) || CellParser.LooksNumeric(lines.Text(1)))
            {
                return false;
            }
        }

        return rows > 1;
    }

    private static bool NamesChoice(string name) =>
        ColumnNames.Is(name, "target_action") || Headings.Contains(Names.Key(name))
        || (ColumnNames.Is(name, "action") && name.Length > 1);

    /// <summary>Null if other columns have numbers, as they do beside an action that is called "act".</summary>
    private static NumberArray? Read(InputFile file, CsvLines lines, string[] header, int state, int action)
    {
        List<string> states = [];
        List<string> actions = [];
        HashSet<Label> seen = [];
        while (lines.MoveNext())
        {
            if (lines.Count < header.Length || HasProbabilities(lines, header, state, action))
            {
                return null;
            }

            states.Add(lines.Text(state));
            actions.Add(lines.Text(action));
            if (Cells.IsBlank(states[^1]))
            {
                throw lines.Error("the state is missing.");
            }

            if (!seen.Add(states[^1].ToLabel()))
            {
                throw lines.Error($"{TextInput.Quote(states[^1])} has a second action. Each state needs one row.");
            }
        }

        return Spread(file.Name, actions) with { RowLabels = [.. states], IndexName = header[state] };
    }

    private static bool HasProbabilities(CsvLines lines, string[] header, int state, int action)
    {
        bool IsOther(int column) => column != state && column != action && header.ElementAtOrDefault(column) is not "";
        bool HasNumber(int column) => double.IsFinite(lines.Parser.Parse(lines[column]));
        bool isFraction = lines.Parser.Parse(lines[action]) % 1 > 0;
        return isFraction || Enumerable.Range(0, lines.Count).Where(IsOther).Any(HasNumber);
    }

    /// <summary>A blank, as a terminal state may have, takes no action.</summary>
    private static NumberArray Spread(string source, List<string> choices)
    {
        string[] actions = [.. choices.Where(choice => !Cells.IsBlank(choice)).DistinctBy(choice => choice.ToLabel())];
        if (actions.Length == 0 || (long)actions.Length * choices.Count > ReadLimits.ArrayValues)
        {
            string limit = Invariant($"at least one action, and at most {ReadLimits.ArrayValues:N0} states × actions");
            throw new InvalidDataException($"{source}: a policy must have {limit}.");
        }

        var numbering = new CellNumbering(actions, "an action");
        var values = new double[choices.Count * actions.Length];
        foreach ((int row, string choice) in choices.Index().Where(each => !Cells.IsBlank(each.Item)))
        {
            values[(row * actions.Length) + numbering.Find(choice)] = 1;
        }

        return new(source, [choices.Count, actions.Length], values) { ColumnLabels = actions };
    }
}
