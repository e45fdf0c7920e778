namespace RGtd.Data;

/// <summary>Makes features of a log's columns. Each word of a text becomes a feature that is 0 or 1.</summary>
internal sealed class FeatureColumns(Steps steps)
{
    private const int MostWords = 256;
    private const int MostLabelsShown = 12;

    // Sums of squares lose the variation of a column that lies this many times its range from 0.
    private const double FarFromZero = 1e4;

    private readonly RowSet _needingState = steps.NeedingState;
    private readonly RowSet _needingNext = steps.NeedingNext;
    private long _filled;

    public StateFeatures Build(Transitions transitions)
    {
        Coded[] columns = [.. steps.States.Select((here, i) => Read(here, steps.NextStates.ElementAtOrDefault(i)))];
        int count = columns.Sum(column => column.Width);
        double ValueAt(int row, int column) => columns[column].Here[row] - columns[column].Offset;
        bool hasWords = columns.Any(column => column.Words is not null);
        bool addsConstant = ConstantFeature.IsAdded(
            steps, count, isSpanned: () => hasWords || ConstantFeature.IsSpanned(steps.Finished, count, ValueAt));
        double[] OfRow(int row)
        {
            var features = new double[count];
            Transform(columns, Array.ConvertAll(columns, column => column.Here[row]), features);
            return features;
        }

        bool isPlain = !hasWords && columns.All(column => column.Offset == 0);
        var map = new ColumnFeatures(count, isPlain ? null : (given, features) => Transform(columns, given, features));
        string[] labels = isPlain ? [] : [.. columns.SelectMany(column => column.Labels)];
        transitions = transitions with
        {
            Columns = Array.ConvertAll(columns, column => column.Here),
            NextColumns = steps.HasNext ? Array.ConvertAll(columns, column => column.Next!) : [],
        };
        var made = new StateFeatures(map, transitions)
        {
            Labels = isPlain ? null : labels,
            OfRow = OfRow,
            Filled = _filled,
            Notes = isPlain ? [] : [$"the features are {TextInput.Quote(labels, MostLabelsShown)}"],
        };
        return addsConstant ? made.WithConstant() : made;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform(Coded[] columns, ReadOnlySpan<double> given, Span<double> features)
    {
        features.Clear();
        for (int place = 0, first = 0; place < columns.Length; place++)
        {
            if (columns[place].Words is null)
            {
                features[first] = given[place] - columns[place].Offset;
            }
            else
            {
                features[first + (int)given[place]] = 1;
            }

            first += columns[place].Width;
        }
    }

    private Coded Read(Series here, Series? next)
    {
        if (here.Kind == SeriesKind.Labels && _needingState.Any(here.IsWord))
        {
            return AsWords(here, next);
        }

        bool takesPrevious = steps.Options.Missing == MissingValues.Previous;
        double mean = steps.Options.Missing is null ? double.NaN : MeanOf(here);
        (LargeArray<double> numbers, RowSet blanks) = ToFill(here, _needingState);
        foreach (int row in blanks)
        {
            bool hasPrevious = takesPrevious && !steps.IsFirst(row) && double.IsFinite(numbers[row - 1]);
            numbers[row] = hasPrevious ? numbers[row - 1] : mean;
        }

        var coded = new Coded(here.Name, numbers, Next: null) { Offset = OffsetOf(here) };
        if (next is null)
        {
            return coded;
        }

        (LargeArray<double> nextNumbers, RowSet nextBlanks) = ToFill(next, _needingNext);
        foreach (int row in nextBlanks)
        {
            nextNumbers[row] = takesPrevious ? numbers[row] : mean;
        }

        return coded with { Next = nextNumbers };
    }

    private double MeanOf(Series column)
    {
        RowSet known = steps.Rows.Where(row => double.IsFinite(column[row]));
        return known.IsEmpty
            ? throw steps.Source.Error($"the column {column.Quoted} has no numbers.")
            : known.Sum(row => steps.WeightOf(row) * column[row]) / known.Sum(steps.WeightOf);
    }

    /// <summary>The blanks among the cells that are needed, and numbers in which those may be filled.</summary>
    private (LargeArray<double> Numbers, RowSet Blanks) ToFill(Series column, RowSet needed)
    {
        RowSet lacking = column.Extent.IsFinite ? steps.NoRows : needed.Where(row => !double.IsFinite(column[row]));
        if ((steps.Options.Missing is null ? lacking : lacking - column.Blanks) is { IsEmpty: false } bad)
        {
            throw column.IsNoNumber(bad.First, advice: ". --missing previous or --missing mean fills blanks");
        }

        _filled += lacking.Count;
        return (lacking.IsEmpty ? column.Numbers : steps.Memory.Array(steps.Count, row => column[row]), lacking);
    }

    /// <summary>Beside a constant, a shift changes no value. A model that is resumed has it in its labels.</summary>
    private double OffsetOf(Series column)
    {
        if (steps.Options.ModelFeatureCount is not null)
        {
            string saved = SavedAfter($"{column.Name} - ").FirstOrDefault("0");
            return double.Parse(saved, CultureInfo.InvariantCulture);
        }

        (double lowest, double highest, _, _) = column.Extent;
        double range = highest - lowest;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(range)));
        bool hasConstant = steps.Options.Intercept || (steps.HasEpisodes && !steps.Options.NoIntercept);
        bool isFar = range > 0 && Math.Abs(lowest) > FarFromZero * range;
        return hasConstant && isFar ? Math.Round((lowest + (range / 2)) / unit) * unit : 0;
    }

    /// <summary>The rest of each of a saved model's labels that begins in some way.</summary>
    private IEnumerable<string> SavedAfter(string start) =>
        from label in steps.Options.StateLabels ?? []
        where label.StartsWith(start, StringComparison.Ordinal)
        select label[start.Length..];

    private Coded AsWords(Series here, Series? next)
    {
        Numbering words = steps.Options.StateLabels is null
            ? Numbering.Sorted([.. WordsOf(here, _needingState), .. next is null ? [] : WordsOf(next, _needingNext)])
            : new([.. SavedAfter($"{here.Name}=")]);
        LargeArray<double> Places(Series column, RowSet needed)
        {
            var axis = new TableAxis(words, "one of the words of the saved model");
            LargeArray<int> places = axis.PlacesOf([column], needed);
            return steps.Memory.Array(steps.Count, row => (double)Math.Max(0, places[row]));
        }

        return new(here.Name, Places(here, _needingState), next is null ? null : Places(next, _needingNext))
        {
            Words = words,
        };
    }

    private IEnumerable<string> WordsOf(Series column, RowSet needed)
    {
        RowSet rows = column.FirstOfEachLabel(steps.Options.Missing is null ? needed - column.Blanks : needed);
        string fault = Invariant($"a feature of text passes the limit of {MostWords} different values");
        return rows.Count <= MostWords ? rows.Select(column.Text) : throw column.Error(rows.Last(), fault);
    }

    /// <summary>One column as numbers. Those of a text are the places of its words.</summary>
    private sealed record Coded(string Name, LargeArray<double> Here, LargeArray<double>? Next)
    {
        public Numbering? Words { get; init; }

        public double Offset { get; init; }

        public int Width => Words?.Count ?? 1;

        public IEnumerable<string> Labels =>
            Words?.Labels!.Select(word => $"{Name}={word}") ?? [Offset == 0 ? Name : Invariant($"{Name} - {Offset}")];
    }
}
