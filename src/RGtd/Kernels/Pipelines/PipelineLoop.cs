namespace RGtd.Kernels;

/// <summary>As a type argument: one block at a time.</summary>
internal struct Alone;

/// <summary>As a type argument: two blocks take turns, so that one works while the other waits for its coefficients.</summary>
internal struct InPairs;

/// <summary>Takes each block, or each pair of blocks, through all the steps of a call before the next one starts.</summary>
internal readonly unsafe struct PipelineLoop<TBody, T, TLayout, TSize, TBlocks> : IKernel<SweepCall>
    where TBody : struct, IRuleBody<T>
    where T : struct, ILanes<T>
    where TSize : struct, ISize
{
    [MethodImpl(AggressiveInlining)]
    public static void Run(in SweepCall call)
    {
        fixed (byte* state = &call.State, features = &call.Features, next = &call.NextFeatures)
        fixed (byte* columns = &call.Columns, stepSizes = &call.StepSizes)
        {
            var first = new RowCursor
            {
                Features = (nint)features,
                NextFeatures = (nint)next,
                Columns = (nint)columns,
                StepSizes = (nint)stepSizes,
            };
            RunBlocks(in call, state, in first);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void RunBlocks(in SweepCall call, byte* state, in RowCursor first)
    {
        nint columnBytes = call.Streams * call.NumberBytes;
        nint featureBytes = columnBytes * call.FeatureCount;
        for (nint block = 0; block < call.Blocks; block += typeof(TBlocks) == typeof(InPairs) ? 2 : 1)
        {
            bool isPair = block + 1 < call.Blocks;
            RowCursor row = first.ForBlock<T, TLayout>(block, call.FeatureCount);
            Pipeline<TBody, T, TLayout, TSize, TBlocks> one = default;
            Pipeline<TBody, T, TLayout, TSize, TBlocks> other = default;
            one.Begin(in call, state + (block * call.BlockBytes), in row, turn: 0);
            if (typeof(TBlocks) == typeof(InPairs) && isPair)
            {
                byte* otherBlock = state + ((block + 1) * call.BlockBytes);
                other.Begin(in call, otherBlock, row.ForBlock<T, TLayout>(1, call.FeatureCount), turn: 1);
            }

            for (nint left = call.Rows - 1; left > 0; left--)
            {
                row.Advance(featureBytes, columnBytes, call.StepSizeStride * call.NumberBytes);
                one.Step(in call, in row, featureBytes);
                if (typeof(TBlocks) == typeof(InPairs) && isPair)
                {
                    other.Step(in call, row.ForBlock<T, TLayout>(1, call.FeatureCount), featureBytes);
                }
            }

            one.End(in row);
            if (typeof(TBlocks) == typeof(InPairs) && isPair)
            {
                other.End(row.ForBlock<T, TLayout>(1, call.FeatureCount));
            }
        }
    }
}
