namespace RGtd.Data;

/// <summary>Makes a table of a set of arrays: those of a whole file, or of one episode.</summary>
internal sealed class ArrayLog
{
    // With more steps for each environment, the axes are hardly [episode][step].
    private const long MostStepsInDoubt = 4;

    private readonly InputFile _file;
    private readonly List<StoredArray> _arrays;
    private readonly TableReader _reader;
    private readonly List<string> _notes = [];

    // The array that tells how many steps there are: the rewards, where they can be found.
    private readonly StoredArray _rewards;

    // More than 1 for arrays shaped [step][environment][…].
    private readonly int _environments;
    private long _steps;

    // Of a ring that has gone round: the row of its oldest step.
    private long? _oldest;

    // Whether the next states are the states of the following rows of such a ring.
    private bool _sharesStates;

    public ArrayLog(InputFile file, List<StoredArray> arrays, TableReader reader)
    {
        _file = file;
        _arrays = arrays;
        _reader = reader;
        StoredArray[] lists = [.. arrays.Where(array => array.Shape.Length > 0)];
        _rewards = lists.FirstOrDefault(array => array.Name == "next.reward")
            ?? lists.FirstOrDefault(array => ColumnNames.Is(array.Name, Role.Reward))
            ?? lists.Where(IsKnown).MinBy(array => (array.Shape.Length, array.Rows))
            ?? lists.MaxBy(array => array.Rows)
            ?? throw file.Error("there is no array with a row for each step.");
        _steps = Capacity;
        _environments = CountEnvironments();
    }

    private long Capacity => _rewards.Rows;

    private int LeadingAxes => _environments > 1 ? 2 : 1;

    /// <summary>TorchRL has its arrays as [environment][step][…].</summary>
    private bool HasEnvironmentsFirst =>
        _environments > 1 && _rewards.Name.StartsWith("next.", StringComparison.Ordinal);

    private bool HasNextState => _arrays.Any(array => HasNextOf(array) || HasExtraRow(array));

    public Table Read()
    {
        FindFilledSteps();
        int rows = _steps * _environments <= ReadLimits.Cells
            ? (int)(_steps * _environments)
            : throw _file.Error(Invariant($"it passes the limit of {ReadLimits.Cells:N0} rows."));
        Series[] columns = [.. _arrays.SelectMany(array => Columns(array, rows))];
        var table = new Table(_file.Name, rows, columns) { Notes = [.. _notes], HasLostRows = _oldest is not null };
        if (_environments == 1)
        {
            return table;
        }

        double EnvironmentOf(int row) => HasEnvironmentsFirst ? row / _environments : row % _environments;
        var cells = new Cells(_reader.Memory.Array(rows, EnvironmentOf), new(_reader.Memory));
        string note = HasEnvironmentsFirst
            ? Invariant($"arrays shaped [environment][step], with {_steps:N0} environments")
            : Invariant($"arrays shaped [step][environment], with {_environments:N0} environments");
        bool isBuffer = HasEnvironmentsFirst || HasNextState || _arrays.Any(array => array.Name == "pos");
        bool isClear = isBuffer || _steps > MostStepsInDoubt * _environments;
        return table with
        {
            Environment = new("environment", new(_file.Name, Place), cells),
            Notes = [note, .. _notes],
            Doubts = isClear ? [] : [DoubtOfAxes()],
        };
    }

    private Finding DoubtOfAxes() => Audits.Doubt(
        code: 110,
        Invariant($"The arrays are {_steps:N0} by {_environments:N0}, which may be [episode][step] or ")
        + "[step][environment]. If they are [episode][step], swap their first two axes.",
        otherwise: "they are [step][environment]");

    private bool IsKnown(StoredArray array) => _reader.IsKnown.KnowsList(array.Name);

    private bool HasNextOf(StoredArray state) => _arrays.Any(other => ColumnNames.IsNextOf(other.Name, state.Name));

    private bool HasExtraRow(StoredArray array) =>
        array.Rows == Capacity + 1 && ColumnNames.DescribesStates(array.Name);

    private InvalidDataException Misfit(StoredArray array) => _file.Error(
        $"the arrays differ in their number of rows: {_rewards.Name} has the shape {_rewards.ShapeText}, and "
        + $"{array.Name} has {array.ShapeText}.");

    private long StoredRow(long step) => _oldest is { } oldest ? (oldest + step) % Capacity : step;

    private string Place(int row)
    {
        string second = Invariant($", {(HasEnvironmentsFirst ? "step" : "environment")} {row % _environments}");
        return Invariant($"row {StoredRow(row / _environments)}{(_environments > 1 ? second : "")} (from 0)");
    }

    private int CountEnvironments()
    {
        if (_rewards.Shape is not [_, > 1 and <= ReadLimits.Columns and var environments, ..])
        {
            return 1;
        }

        // Rewards with several objectives have a second axis too, but the other arrays do not share it.
        StoredArray[] known = [.. _arrays.Where(array => !array.IsSingleValue && IsKnown(array))];
        bool isShared = known.All(array => array.Shape.ElementAtOrDefault(1) == environments);
        if (!isShared && _rewards.Shape.Length == 2 && Array.Find(known, array => array.Shape.Length > 2) is { } deep)
        {
            throw _file.Error(
                $"{_rewards.Name} has the shape {_rewards.ShapeText} and {deep.Name} has {deep.ShapeText}. The arrays "
                + "must all be [step][…], or all be [step][environment][…].");
        }

        return isShared && known.Length > 1 ? (int)environments : 1;
    }

    private IEnumerable<Series> Columns(StoredArray array, int rows)
    {
        bool hasEnvironments = _environments == 1 || array.Shape.ElementAtOrDefault(1) == _environments;
        bool fits = (array.Rows == Capacity || HasExtraRow(array)) && hasEnvironments;
        if (array.Shape.Length == 0 || array.Width(LeadingAxes) == 0 || (!fits && !IsKnown(array)))
        {
            string note = $"{TextInput.Quote(array.Name)} is left out: it has no value for each step";
            _notes.AddRange(array.Name is "pos" or "full" ? [] : [note]);
            return [];
        }

        _file.ReportProgress();
        try
        {
            var values = new Lazy<Series>(() => fits ? array.Read(_reader.Memory) : throw Misfit(array));
            Series[] own = [.. Spread(array, values, rows, later: 0)];
            bool isShared = _sharesStates && ColumnNames.Is(array.Name, Role.State);
            if (!isShared && (!HasExtraRow(array) || HasNextOf(array)))
            {
                return own;
            }

            _notes.Add($"next_{array.Name} is the following row of {array.Name}");
            return [.. own, .. Spread(array, values, rows, later: 1)];
        }
        catch (InvalidDataException fault)
        {
            return [Series.Unreadable(array.Name, fault)];
        }
    }

    private IEnumerable<Series> Spread(StoredArray array, Lazy<Series> values, int rows, int later)
    {
        string name = later == 0 ? array.Name : "next_" + array.Name;
        double width = array.Width(LeadingAxes);
        var origin = new Origin(_file.Name, Place);
        long Slot(int row) => (StoredRow((row / _environments) + later) * _environments) + (row % _environments);
        Series Column(int item) => values.Value.Take(rows, row => (int)(Slot(row) * (long)width) + item);
        return array.Shape.Length > LeadingAxes
            ? ListFields.Named(origin, name, width, IsKnown(array), Column)
            : [Column(0).Named(name, origin)];
    }

    /// <summary>Stable-Baselines3 writes next at <c>pos</c>, and sets <c>full</c> once it has gone round.</summary>
    private void FindFilledSteps()
    {
        double? SingleValue(string name) =>
            _arrays.Find(each => each.Name == name && each.IsSingleValue && each.Rows != Capacity)?.ReadSingleValue();
        if (SingleValue("pos") is not { } position)
        {
            return;
        }

        if (!double.IsInteger(position) || position < 0 || position > Capacity)
        {
            throw _file.Error(Invariant($"pos is {position}, which is no place in a buffer of {Capacity:N0} steps."));
        }

        double full = SingleValue("full") ?? throw _file.Error(
            "there is pos but no full, so it is not known which rows of the buffer are filled. Save both, or save "
            + "only the filled rows, oldest first.");
        if (full == 0 || Capacity == 0)
        {
            _steps = (long)position;
            _notes.Add(Invariant($"only the first {_steps:N0} of {Capacity:N0} steps are filled, as pos says"));
            return;
        }

        _oldest = (long)position;
        _notes.Add(Invariant($"the buffer is full, and its oldest step is in row {_oldest:N0}, as pos says"));
        if (!HasNextState)
        {
            // With optimize_memory_usage, the newest next state overwrites the oldest state. After a time limit, the
            // following row is that of a reset.
            _oldest++;
            _steps--;
            _sharesStates = !_arrays.Any(array => ColumnNames.Is(array.Name, Role.Truncated));
            _notes.Add("there are no next states, so that row's state has been overwritten and it is left out");
        }
    }
}
