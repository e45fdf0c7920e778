namespace RGtd.Kernels;

/// <summary>Turns the choices of a plan into type arguments, and so names the one routine that the JIT must compile.</summary>
internal struct BankBuilder<TSize>(KernelPlan plan, int learners) : IKernelBuilder
    where TSize : struct, ISize
{
    private LaneBank? _bank;

    public static LaneBank Build<TRule>(KernelPlan plan, int learners)
        where TRule : struct, ICompiledRule
    {
        var builder = new BankBuilder<TSize>(plan, learners);
        if (plan.Algorithm.Precision == Precision.Single)
        {
            builder.AskFor<TRule, float>();
        }
        else
        {
            builder.AskFor<TRule, double>();
        }

        return builder._bank!;
    }

    public void Take<TBody, TResting, T>()
        where TBody : struct, IRuleBody<T>
        where TResting : struct, IOwnPart<T>
        where T : struct, ILanes<T>
    {
        _bank = plan.Loop == KernelLoop.Tiles
            ? new TiledBank(plan, learners, KernelRoot.Run<TapeWriter<TBody, T>, TapeCall>, Tiles<TBody, TResting, T>())
            : new PipelinedBank(plan, learners, Pipeline<TBody, T>());
    }

    private void AskFor<TRule, TNumber>()
        where TRule : struct, ICompiledRule
        where TNumber : unmanaged
    {
        switch (plan.Info.VectorBits)
        {
            case 512:
                TRule.Offer<Lanes512<TNumber>, BankBuilder<TSize>>(ref this);
                break;
            case 256:
                TRule.Offer<Lanes256<TNumber>, BankBuilder<TSize>>(ref this);
                break;
            default:
                TRule.Offer<Lanes128<TNumber>, BankBuilder<TSize>>(ref this);
                break;
        }
    }

    private readonly Routine<SweepCall> Pipeline<TBody, T>()
        where TBody : struct, IRuleBody<T>
        where T : struct, ILanes<T> => (plan.Shape, plan.Blocks) switch
        {
            (KernelShape.OneLearner, _) => KernelRoot.Run<PipelineLoop<TBody, T, AlongFeatures, TSize, Alone>, SweepCall>,
            (KernelShape.SharedStream, 1) => KernelRoot.Run<PipelineLoop<TBody, T, SharedStream, TSize, Alone>, SweepCall>,
            (KernelShape.SharedStream, _) => KernelRoot.Run<PipelineLoop<TBody, T, SharedStream, TSize, InPairs>, SweepCall>,
            (_, 1) => KernelRoot.Run<PipelineLoop<TBody, T, OwnStreams, TSize, Alone>, SweepCall>,
            _ => KernelRoot.Run<PipelineLoop<TBody, T, OwnStreams, TSize, InPairs>, SweepCall>,
        };

    private readonly Routine<TileCall> Tiles<TBody, TResting, T>()
        where TBody : struct, IRuleBody<T>
        where TResting : struct, IOwnPart<T>
        where T : struct, ILanes<T>
    {
        return plan.Blocks switch
        {
            1 => Tiles<Block<TBody, T>, TBody, TResting, T>(),
            2 => Tiles<Pair<Block<TBody, T>, T>, TBody, TResting, T>(),
            _ => Tiles<Pair<Pair<Block<TBody, T>, T>, T>, TBody, TResting, T>(),
        };
    }

    private readonly Routine<TileCall> Tiles<TWide, TBody, TResting, T>()
        where TWide : struct, IBlocks<T>
        where TBody : struct, IRuleBody<T>
        where TResting : struct, IOwnPart<T>
        where T : struct, ILanes<T>
    {
        if (typeof(TSize) == typeof(AnySize) && plan.SkipsZeros)
        {
            return KernelRoot.Run<TileLoop<TWide, TBody, TResting, T, AnySize, OnActiveFeatures>, TileCall>;
        }

        return plan.MeasuresInSweep
            ? KernelRoot.Run<TileLoop<TWide, TBody, TResting, T, TSize, Measuring>, TileCall>
            : KernelRoot.Run<TileLoop<TWide, TBody, TResting, T, TSize, OnAllFeatures>, TileCall>;
    }
}
