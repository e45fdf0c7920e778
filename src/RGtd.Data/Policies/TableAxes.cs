namespace RGtd.Data;

/// <summary>The rows or the columns of a table, matched with the labels of a log.</summary>
/// <param name="Places">What the table calls them.</param>
/// <param name="Wanted">What a cell is not, if it has no place.</param>
/// <param name="Part">Which of the state's columns the table goes by; null for all, joined.</param>
internal sealed record TableAxis(Numbering Places, string Wanted, int? Part = null)
{
    /// <summary>The place of each row's label, or −1 in a row that needs none.</summary>
    /// <exception cref="InvalidDataException">A label that is needed is not in the table.</exception>
    public LargeArray<int> PlacesOf(Series[] parts, RowSet needed)
    {
        Series labels = Part is { } part ? parts[part] : Series.Join(parts);
        LargeArray<int> places = Places.PlacesOf(labels);
        int? lacking = places.Span.Contains(-1) ? needed.Find(row => places[row] < 0) : null;
        return lacking is { } row ? throw labels.IsNot(row, Wanted) : places;
    }
}

/// <summary>Matches tables with a log: names by name, and numbers by number. It asks before it goes by place.</summary>
internal sealed class TableAxes(Steps steps, Series[] parts)
{
    public List<Finding> Warnings { get; } = [];

    public static Finding DoubtOfPlaces(string table, string lines, IEnumerable<string> names) => Audits.Doubt(
        code: 117,
        $"{table} names its {lines} {TextInput.Quote(names)}, but they have only numbers elsewhere. Label them with "
        + "their numbers, or use the names in both files.",
        otherwise: "they stand in the order of their numbers");

    public NumberArray Read(ArrayFile file, TableRequest request)
    {
        string[] names = Array.ConvertAll(parts, part => part.Name);
        NumberArray table = file.Read(request with { TakesLabels = true, IndexNames = names });
        Warnings.AddRange(table.Warnings);
        return table;
    }

    /// <param name="table">A table with a row for each state.</param>
    /// <param name="kind">What to call it.</param>
    public TableAxis States(NumberArray table, string kind)
    {
        bool hasJoinedLabels = table.RowLabels?[0].Contains(Series.Joint) == true;
        if (parts.Length > 1 && !hasJoinedLabels && PartOf(table) is >= 0 and var part)
        {
            Numbering own = table.RowLabels is null ? new(table.Shape[0]) : new(table.RowLabels);
            return new(own, $"a state of the {kind}, by its {parts[part].Quoted}", part);
        }

        bool hasNames = parts.Length > 1 || parts[0].Kind != SeriesKind.Numbers;
        if (table.RowLabels is { } labels && (hasNames || !labels.All(Numbering.IsName)))
        {
            return new(new(labels), $"a state of the {kind}, whose first column names them");
        }

        Warnings.AddRange(table.RowLabels is null ? [] : [DoubtOfPlaces(table.Source, "rows", table.RowLabels)]);
        Series[] columns = [parts[0], .. steps.All(Role.NextState)];
        bool mayBeFromOne = table is { RowLabels: null, IndexName: null } && table.Rows()[0].Any(value => value != 0);
        if (mayBeFromOne && Range(columns) is (1, var largest) && largest < table.Shape[0])
        {
            Warnings.Add(Audits.Doubt(
                code: 117,
                $"The log has no state 0, so the first row of {table.Source} could be state 0 or state 1. Give the "
                + "table a first column, headed state, that numbers them.",
                otherwise: "it is state 0"));
        }

        return Counting(columns, table.Shape[0], "state", $"a state of the {kind}", "a first column, headed state,");
    }

    /// <summary>A header names the actions. One such as a_0, a_1 has their numbers.</summary>
    public TableAxis Actions(NumberArray table)
    {
        Series action = steps.Action!;
        string[] header = table.ColumnLabels ?? [];
        string[] numbers = [.. header.Select(Names.Numbered).Select(name => Invariant($"{name?.Index}"))];
        bool isNumbered = !numbers.Contains("");
        if (header.Length > 0 && (action.Kind != SeriesKind.Numbers || !header.Any(Numbering.IsName)))
        {
            return new(new(header), "an action of the policy table, whose header names them");
        }

        if (isNumbered && action.FirstOfEachLabel(steps.Finished).All(row => numbers.Contains(action.Text(row))))
        {
            return new(new(numbers), "");
        }

        Warnings.AddRange(isNumbered ? [] : [DoubtOfPlaces(table.Source, "columns", header)]);
        return Counting([action], table.Rows()[0].Length, "action", "an action of the policy table", "a header");
    }

    /// <summary>Negative numbers and blanks are placeholders, and say nothing.</summary>
    private static (double Least, double Largest) Range(Series[] columns)
    {
        static IEnumerable<double> Ends(Series column) => column.Extent.Lowest >= 0
            ? [column.Extent.Lowest, column.Extent.Highest]
            : column.Rows.Select(row => column[row]).Where(number => number >= 0);
        IEnumerable<double> numbers = columns.SelectMany(Ends).DefaultIfEmpty();
        return (numbers.Min(), numbers.Max());
    }

    /// <summary>The one of the state's columns that heads a table, which then goes by that one alone; or −1.</summary>
    private int PartOf(NumberArray table)
    {
        int heading = Array.FindIndex(parts, each => Names.Key(each.Name) == Names.Key(table.IndexName ?? ""));
        bool mayBeUnnamed = heading < 0 && steps.Candidates.Length > 0;
        return mayBeUnnamed ? Array.FindIndex(parts, each => ColumnNames.Is(each.Name, Role.State)) : heading;
    }

    private TableAxis Counting(Series[] columns, int count, string noun, string wanted, string labels)
    {
        (double least, double largest) = Range(columns);
        int first = least >= 1 && largest == count ? 1 : 0;
        Warnings.AddRange(first == 1 ? [Catalogue.CountedFromOne(noun, count)] : []);
        string range = Invariant($"they are numbered {first} to {first + count - 1}");
        return new(new(count, first), $"{wanted}: {range}. For other labels, give the table {labels} that names them");
    }
}
