using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>A model with one edge in each row: idstatefrom, idaction, idstateto, probability, reward.</summary>
internal sealed class EdgeList
{
    // A list that gets this long is counted to its end before any more of it is kept.
    private const int UncountedEdges = 1 << 18;

    private readonly InputFile _file;
    private readonly CsvLines _lines;
    private readonly LabelledEdges _list = new();
    private readonly string[] _header;

    private EdgeList(InputFile file, CsvLines lines, string[] header)
    {
        _file = file;
        _lines = lines;
        _header = header;
    }

    public static bool Recognizes(InputFile file)
    {
        if (file.Kind != FileKind.Text)
        {
            return false;
        }

        using var lines = new CsvLines(file);
        return FindHeader(lines) is not null;
    }

    public static LabelledEdges Read(InputFile file, int mostEdges = Limits.Edges)
    {
        using var lines = new CsvLines(file);
        string[] header = FindHeader(lines) ?? throw file.Error("there is no header with idstatefrom and probability.");
        if (!lines.MoveNext())
        {
            throw file.Error("there are no edges below the header.");
        }

        // R's write.table gives its row names no heading.
        bool hasRowNames = lines.Count == header.Length + 1 && lines[0] is "\"1\"";
        return new EdgeList(file, lines, hasRowNames ? ["", .. header] : header).ReadEdges(mostEdges);
    }

    private static string[]? FindHeader(CsvLines lines)
    {
        for (int skipped = 0; skipped <= ReadLimits.TitleRows && lines.MoveNext(); skipped++)
        {
            string[] names = TableRow.Of(lines).Cells;
            string[] keys = Array.ConvertAll(names, Names.Key);
            if (keys.Contains("idstatefrom"))
            {
                return keys.Any(key => Names.IsNearMiss(key, "probability")) ? names : null;
            }

            if (keys.Count(CellParser.LooksNumeric) > 2)
            {
                return null;
            }
        }

        return null;
    }

    private LabelledEdges ReadEdges(int mostEdges)
    {
        int from = Column("idstatefrom");
        int action = Column("idaction");
        int to = Column("idstateto");
        int probability = Column("probability");
        int reward = Column("reward");
        int outcome = Array.FindIndex(_header, name => Names.Key(name) == "idoutcome");
        RefuseEndFlag();

        var average = new OutcomeAverage();
        do
        {
            if (_list.Edges.Count == Math.Min(UncountedEdges, mostEdges))
            {
                _list.Edges.Capacity = CountEdges(mostEdges);
            }

            _lines.CheckWidth(_header.Length);
            var edge = new Edge(
                State: Id(_list.States, from),
                Action: Id(_list.Actions, action),
                Next: Id(_list.States, to),
                Probability: Chance(probability),
                Reward: Finite(reward));
            _list.Edges.Add(edge);
            if (outcome >= 0)
            {
                average.Add(edge, CellParser.Trim(_lines[outcome]), _lines.Parser.Parse(_lines[outcome]));
            }
        }
        while (_lines.MoveNext());

        if (outcome >= 0 && average.Apply(_list.Edges) is > 1 and var models)
        {
            string column = TextInput.Quote(_header[outcome]);
            _list.Warnings.Add(Catalogue.SeveralOutcomes(Path.GetFileName(_file.Name), column, models));
        }

        return _list;
    }

    private int CountEdges(int mostEdges)
    {
        using var lines = new CsvLines(_file);
        FindHeader(lines);
        int count = 0;
        while (lines.MoveNext())
        {
            if (++count > mostEdges)
            {
                throw lines.Error(Invariant($"there are more than {mostEdges:N0} edges."));
            }
        }

        return count;
    }

    private int Column(string key)
    {
        int[] matches = [.. Enumerable.Range(0, _header.Length).Where(column => Names.Key(_header[column]) == key)];
        return matches is [var only] ? only : throw _file.Error($"an edge list needs exactly one {key} column.");
    }

    private void RefuseEndFlag()
    {
        string? flag = _header
            .Where(name => Names.Key(name) != "idoutcome")
            .FirstOrDefault(name => ColumnNames.SuggestsEnd(name) || ColumnNames.Suggests(name, "terminated"));
        if (flag is not null)
        {
            throw _file.Error($"an edge list has no column like {TextInput.Quote(flag)}. "
                + "Remove it, and send the edges that end an episode to a state with no edge out of it.");
        }
    }

    private int Id(LabelSet labels, int column)
    {
        ReadOnlySpan<char> label = CellParser.Trim(_lines[column]);
        if (label is "" or "NA" or "NaN" or "nan")
        {
            throw Error(column, "the value is missing");
        }

        return labels.Add(label, _lines.Parser.Parse(label));
    }

    private double Chance(int column)
    {
        double value = Finite(column);
        return Probabilities.Fault(value) is { } fault ? throw Error(column, fault) : Probabilities.Clean(value);
    }

    private double Finite(int column)
    {
        double value = _lines.Parser.Parse(_lines[column]);
        return double.IsFinite(value)
            ? value
            : throw Error(column, RowReader.NotANumber(_lines.Text(column), _lines.Parser));
    }

    private InvalidDataException Error(int column, string what) =>
        new($"{_file.Name}, {_lines.Place}, {_header[column]}: {what}.");
}
