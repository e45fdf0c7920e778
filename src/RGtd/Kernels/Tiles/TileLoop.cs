namespace RGtd.Kernels;

/// <summary>
/// Takes some blocks through the steps of a tape. All of them take one step before any takes the next, so one guess of whether
/// the weights rest serves them all, and the processor overlaps each tile with the one after it.
/// </summary>
/// <typeparam name="TWide">The blocks of a whole tile. Any that are left over go one by one.</typeparam>
/// <typeparam name="TBody">The rule.</typeparam>
/// <typeparam name="TResting">What is left of it where the weights rest, or the same if they never do.</typeparam>
/// <typeparam name="T">The lanes.</typeparam>
/// <typeparam name="TSize">The sweeps.</typeparam>
/// <typeparam name="TMode">What else they do.</typeparam>
internal readonly unsafe struct TileLoop<TWide, TBody, TResting, T, TSize, TMode> : IKernel<TileCall>
    where TWide : struct, IBlocks<T>
    where TBody : struct, IOwnPart<T>
    where TResting : struct, IOwnPart<T>
    where T : struct, ILanes<T>
    where TSize : struct, ISize
{
    [MethodImpl(AggressiveInlining)]
    public static void Run(in TileCall call)
    {
        nint firstBlock = call.FirstBlock;
        nint endBlock = call.EndBlock;
        bool haveMoved = true;
        for (int step = 0; step < call.Rows; step++)
        {
            double records = call.Records[step];
            if (call.Norms.Length > 0 && records != 0)
            {
                RecordOthers(call.Norms, (int)firstBlock, (int)(endBlock - firstBlock), records, haveMoved);
                haveMoved = false;
            }

            TapeRow row = RowOf(in call, step);
            if (typeof(TResting) != typeof(TBody) && call.Rests[step])
            {
                Rest(in call, in row, firstBlock, endBlock, T.Broadcast(records));
            }
            else
            {
                Move(in call, in row, firstBlock, endBlock, T.Broadcast(records));
                haveMoved = true;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Move(in TileCall call, in TapeRow row, nint block, nint endBlock, T records)
    {
        Tile<TWide, T, TSize, TMode> wide = default;
        for (; block + TWide.Count <= endBlock; block += TWide.Count)
        {
            AddRecords<TWide>(in call, block, in records);
            wide.Step(in call, in row, block);
        }

        if (typeof(TWide) != typeof(Block<TBody, T>))
        {
            Tile<Block<TBody, T>, T, TSize, TMode> single = default;
            for (; block < endBlock; block++)
            {
                AddRecords<Block<TBody, T>>(in call, block, in records);
                single.Step(in call, in row, block);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Rest(in TileCall call, in TapeRow row, nint block, nint endBlock, T records)
    {
        // Where the error is measured at every step, so little else is done at rest that sharing the loads pays.
        if (typeof(TMode) == typeof(Measuring) && typeof(TWide) != typeof(Block<TBody, T>))
        {
            for (; block + 2 <= endBlock; block += 2)
            {
                AddRecords<Pair<Block<TResting, T>, T>>(in call, block, in records);
                default(Tile<Pair<Block<TResting, T>, T>, T, TSize, OnAllFeatures>).Step(in call, in row, block);
            }
        }

        for (; block < endBlock; block++)
        {
            if (typeof(TMode) == typeof(Measuring))
            {
                AddRecords<Block<TResting, T>>(in call, block, in records);
                default(Tile<Block<TResting, T>, T, TSize, OnAllFeatures>).Step(in call, in row, block);
            }
            else
            {
                default(Tile<Block<TResting, T>, T, TSize, TMode>).Step(in call, in row, block);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TapeRow RowOf(in TileCall call, int step)
    {
        nint numbers = call.Tape + (step * call.TapeLayout.RowBytes);
        var row = new TapeRow
        {
            Features = call.Features + (step * call.FeatureRowBytes),
            NextFeatures = call.NextFeatures + (step * call.FeatureRowBytes),
            Numbers = numbers,
            First = numbers + call.TapeLayout.First,
            Second = numbers + call.TapeLayout.Second,
            StepSizes = call.StepSizes + (step * call.StepSizeRowBytes),
        };
        if (typeof(TMode) == typeof(OnActiveFeatures))
        {
            row.ForDots = call.Active!.ForDots(step);
            row.ForUpdate = call.Active.ForUpdate(step);
        }

        return row;
    }

    /// <summary>For the norm that is measured in the sweep, and so is always up to date.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void AddRecords<TBlocks>(in TileCall call, nint block, in T records)
        where TBlocks : struct, IBlocks<T>
    {
        if (typeof(TMode) == typeof(Measuring))
        {
            TBlocks.AddRecords(call.NormSlots + (block * call.NormSlotBytes), call.NormSlotBytes, in records);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void RecordOthers(LaneNorm[] norms, int firstBlock, int blocks, double records, bool haveMoved)
    {
        foreach (LaneNorm norm in norms)
        {
            if (haveMoved)
            {
                norm.Measure(firstBlock, blocks, records);
            }
            else
            {
                norm.Repeat<T>(firstBlock, blocks, records);
            }
        }
    }
}
