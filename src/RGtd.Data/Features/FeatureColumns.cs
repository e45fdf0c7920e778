using System.Globalization;
using System.Numerics.Tensors;

namespace RGtd.Data;

/// <summary>Makes features of a log's columns. Each word of a text becomes a feature that is 0 or 1.</summary>
internal sealed class FeatureColumns(Steps steps)
{
    private const int MostWords = 256;

    // Sums of squares lose the variation of a column that lies this many times its range from 0.
    private const double FarFromZero = 1e4;

    private long _filled;

    private IReadOnlyList<string>? SavedLabels => steps.Options.StateLabels;

    public StateFeatures Build(Transitions transitions)
    {
        Coded[] columns = [.. steps.States.Select((column, place) => Read(column, steps.NextStates.ElementAtOrDefault(place)))];
        int count = columns.Sum(column => column.Words?.Count ?? 1);
        bool IsSpanned() => columns.Any(column => column.Words is not null)
            || ConstantFeature.IsSpanned(steps.Finished, count, (row, i) => columns[i].Here[row] - columns[i].Offset);
        bool addsConstant = ConstantFeature.IsAdded(steps, count, IsSpanned);
        void Transform(ReadOnlySpan<double> given, Span<double> features)
        {
            features.Clear();
            for (int place = 0, first = 0; place < columns.Length; first += columns[place++].Words?.Count ?? 1)
            {
                bool isWord = columns[place].Words is not null;
                features[first + (isWord ? (int)given[place] : 0)] = isWord ? 1 : given[place] - columns[place].Offset;
            }
        }

        double[] OfRow(int row)
        {
            var features = new double[count];
            Transform(Array.ConvertAll(columns, column => column.Here[row]), features);
            return features;
        }

        bool isPlain = columns.All(column => column is { Words: null, Offset: 0 });
        FeatureMap map = new ColumnFeatures(count, isPlain ? null : Transform);
        string[]? labels = isPlain ? null : [.. columns.SelectMany(column => column.Labels)];
        transitions = transitions with
        {
            Columns = Array.ConvertAll(columns, column => column.Here),
            NextColumns = steps.HasNext ? Array.ConvertAll(columns, column => column.Next!) : [],
        };
        return new(addsConstant ? map.WithConstant() : map, transitions)
        {
            Labels = labels is null || !addsConstant ? labels : [.. labels, "1"],
            OfRow = OfRow,
            Filled = _filled,
            Notes = [labels is null ? null : $"the features are {TextInput.Quote(labels, most: 12)}", addsConstant ? ConstantFeature.Note : null],
        };
    }

    private Coded Read(Series here, Series? next)
    {
        if (here.Kind == SeriesKind.Labels && steps.Rows.Any(row => here.IsWord(row) && steps.NeedsState(row)))
        {
            return AsWords(here, next);
        }

        double mean = steps.Options.Missing is null ? double.NaN : MeanOf(here);
        bool isPrevious = steps.Options.Missing == MissingValues.Previous;
        LargeArray<double> numbers = Filled(here, steps.NeedsState, (row, before) => isPrevious && !steps.IsFirst(row) && double.IsFinite(before) ? before : mean);
        LargeArray<double>? nextNumbers = next is null ? null : Filled(next, steps.NeedsNext, (row, _) => isPrevious ? numbers[row] : mean);
        return new(here.Name, numbers, nextNumbers) { Offset = OffsetOf(here.Name, numbers) };
    }

    private double MeanOf(Series column)
    {
        IEnumerable<int> known = steps.Rows.Where(row => double.IsFinite(column[row]));
        return known.Any()
            ? known.Sum(row => steps.WeightOf(row) * column[row]) / known.Sum(steps.WeightOf)
            : throw steps.Source.Error($"the column {column.Quoted} has no numbers.");
    }

    /// <param name="column">The cells.</param>
    /// <param name="isNeeded">Whether a row's cell is used.</param>
    /// <param name="fill">The number for a blank, given its row and the number in the row before.</param>
    private LargeArray<double> Filled(Series column, Func<int, bool> isNeeded, Func<int, double, double> fill)
    {
        bool IsLacking(int row) => !double.IsFinite(column[row]) && isNeeded(row);
        if (TensorPrimitives.IsFiniteAll<double>(column.Numbers.Span) || !steps.Rows.Any(IsLacking))
        {
            return column.Numbers;
        }

        double before = double.NaN;
        double Fill(int row)
        {
            _filled++;
            return column.IsBlank(row) && steps.Options.Missing is not null
                ? fill(row, before)
                : throw column.IsNoNumber(row, advice: ". --missing previous or --missing mean fills blanks");
        }

        return steps.Memory.Array(steps.Count, row => before = IsLacking(row) ? Fill(row) : column[row]);
    }

    /// <summary>Beside a constant feature, a shift changes no value. A model that is resumed has it in its labels.</summary>
    private double OffsetOf(string name, LargeArray<double> numbers)
    {
        if (steps.Options.ModelFeatureCount is not null)
        {
            string? saved = SavedLabels?.FirstOrDefault(label => label.StartsWith($"{name} - ", StringComparison.Ordinal));
            return saved is null ? 0 : double.Parse(saved[(name.Length + 3)..], CultureInfo.InvariantCulture);
        }

        double lowest = TensorPrimitives.MinNumber<double>(numbers.Span);
        double range = TensorPrimitives.MaxNumber<double>(numbers.Span) - lowest;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(range)));
        bool hasConstant = steps.Options.Intercept || (steps.HasEpisodes && !steps.Options.NoIntercept);
        return hasConstant && range > 0 && Math.Abs(lowest) > FarFromZero * range ? Math.Round((lowest + (range / 2)) / unit) * unit : 0;
    }

    private Coded AsWords(Series here, Series? next)
    {
        IEnumerable<string> WordsOf(Series? column, Func<int, bool> isNeeded) => column is null ? [] : steps.Rows
            .Where(row => isNeeded(row) && (!column.IsBlank(row) || steps.Options.Missing is not null))
            .DistinctBy(column.Key)
            .Select((row, known) => known < MostWords
                ? column.Text(row)
                : throw column.Error(row, Invariant($"a feature of text passes the limit of {MostWords} different values")));
        string start = $"{here.Name}=";
        Numbering words = SavedLabels is null
            ? Numbering.Sorted(WordsOf(here, steps.NeedsState).Concat(WordsOf(next, steps.NeedsNext)))
            : new([.. from label in SavedLabels where label.StartsWith(start, StringComparison.Ordinal) select label[start.Length..]]);
        LargeArray<double> Places(Series column, Func<int, bool> isNeeded)
        {
            LargeArray<int> places = new TableAxis(words, "one of the words of the saved model").PlacesOf([column], isNeeded);
            return steps.Memory.Array(steps.Count, row => (double)Math.Max(0, places[row]));
        }

        return new(here.Name, Places(here, steps.NeedsState), next is null ? null : Places(next, steps.NeedsNext)) { Words = words };
    }

    /// <summary>One column as numbers. Those of a text are the places of its words.</summary>
    private sealed record Coded(string Name, LargeArray<double> Here, LargeArray<double>? Next)
    {
        public Numbering? Words { get; init; }

        public double Offset { get; init; }

        public IEnumerable<string> Labels =>
            Words?.Labels!.Select(word => $"{Name}={word}") ?? [Offset == 0 ? Name : Invariant($"{Name} - {Offset}")];
    }
}
