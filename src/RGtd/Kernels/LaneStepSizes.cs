namespace RGtd.Kernels;

/// <summary>The step sizes of some lanes for a stretch of steps, as [row][lane]. Each schedule is worked out once.</summary>
internal sealed class LaneStepSizes
{
    private readonly StepSize[] _schedules;
    private readonly int[] _scheduleOfLane;
    private readonly double[] _values;
    private readonly double[] _row;
    private readonly NumberBuffer _table;

    /// <param name="ofLanes">Each lane's schedule.</param>
    /// <param name="lanes">The length of a row, which may have room to spare.</param>
    /// <param name="mostRows">The longest stretch.</param>
    /// <param name="precision">That of the kernel.</param>
    public LaneStepSizes(IReadOnlyList<StepSize> ofLanes, int lanes, int mostRows, Precision precision)
    {
        _schedules = [.. ofLanes.Distinct()];
        _scheduleOfLane = [.. ofLanes.Select(schedule => Array.IndexOf(_schedules, schedule))];
        bool isConstant = _schedules.All(schedule => schedule.IsConstant);
        Stride = isConstant ? 0 : lanes;
        _values = new double[_schedules.Length * (isConstant ? 1 : mostRows)];
        _row = new double[_scheduleOfLane.Length];
        _table = new(lanes * (isConstant ? 1 : mostRows), precision);
        Fill(0, 1);
    }

    /// <summary>The distance between rows; 0 where one row serves all steps.</summary>
    public int Stride { get; }

    /// <summary>Works out the rows for the steps from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prepare(long step, int rows)
    {
        if (Stride > 0)
        {
            Fill(step, rows);
        }
    }

    /// <summary>The same for steps in rising order, which may have gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prepare(ReadOnlySpan<long> steps)
    {
        if (steps[^1] - steps[0] < steps.Length)
        {
            Prepare(steps[0], steps.Length);
        }
        else if (Stride > 0)
        {
            Fill(steps);
        }
    }

    /// <summary>Where a row starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Row(int row) => ref _table.At(row * Stride);

    /// <summary>Gives one lane the schedule of another, from the next stretch on.</summary>
    public void Replace(int lane, int other)
    {
        _scheduleOfLane[lane] = _scheduleOfLane[other];
        NumberBuffer table = _table;
        table[lane] = table[other];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(long step, int rows)
    {
        for (int i = 0; i < _schedules.Length; i++)
        {
            _schedules[i].Fill(step, _values.AsSpan(i * rows, rows));
        }

        LayOut(rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(ReadOnlySpan<long> steps)
    {
        int place = 0;
        foreach (StepSize schedule in _schedules)
        {
            foreach (long step in steps)
            {
                _values[place++] = schedule.At(step);
            }
        }

        LayOut(steps.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayOut(int rows)
    {
        if (Stride == 1)
        {
            _table.Write(0, _values.AsSpan(0, rows));
            return;
        }

        for (int row = 0; row < rows; row++)
        {
            if (_schedules.Length == 1)
            {
                _row.AsSpan().Fill(_values[row]);
            }

            for (int lane = 0; _schedules.Length > 1 && lane < _row.Length; lane++)
            {
                _row[lane] = _values[(_scheduleOfLane[lane] * rows) + row];
            }

            _table.Write(row * Stride, _row);
        }
    }
}
