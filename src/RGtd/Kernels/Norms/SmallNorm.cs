namespace RGtd.Kernels;

/// <summary>
/// A norm of few features, with θ in registers and no loop over R. The number of features is spelled as a type, one
/// <see cref="Weight{TRest}"/> inside another, so the JIT unrolls the triangle when it inlines their methods.
/// </summary>
internal static class SmallNorm<T>
    where T : struct, ILanes<T>
{
    private const int MostFeatures = 10;

    // An entry costs about this many times as much in the loop of PackedNorm.
    private const int LoopCost = 3;

    /// <summary>The weights of the last few features, with the corner of the triangle that they meet.</summary>
    private interface IWeights
    {
        static abstract int Count { get; }

        void Load(ref T weight, ref T otherWeight);

        void AddRow(ref Pair misses, ref T triangle, int entry);

        void AddSquares(ref Pair sums, ref T triangle, int entry, ref T slots, ref T otherSlots, int slot);
    }

    /// <summary>Null if R is large or mostly zeros.</summary>
    public static NormKernel? IfQuicker(LaneBank bank, PackedRows map, NumberBuffer numbers)
    {
        int count = map.RowEnds.Length;
        if (count > MostFeatures || Entries(count) > LoopCost * map.Values.Length)
        {
            return null;
        }

        return count <= 5 ? OneToFiveMore<None>(count) : OneToFiveMore<Weight<Weight<Weight<Weight<Weight<None>>>>>>(count - 5);

        NormKernel OneToFiveMore<TRest>(int more)
            where TRest : struct, IWeights => more switch
            {
                1 => new Unrolled<Weight<TRest>>(bank, map, numbers),
                2 => new Unrolled<Weight<Weight<TRest>>>(bank, map, numbers),
                3 => new Unrolled<Weight<Weight<Weight<TRest>>>>(bank, map, numbers),
                4 => new Unrolled<Weight<Weight<Weight<Weight<TRest>>>>>(bank, map, numbers),
                _ => new Unrolled<Weight<Weight<Weight<Weight<Weight<TRest>>>>>>(bank, map, numbers),
            };
    }

    private static int Entries(int rows) => rows * (rows + 1) / 2;

    /// <summary>A number of each of two blocks. They share each load of R, and loads are what bounds one block alone.</summary>
    private struct Pair
    {
        public T One;
        public T Other;
    }

    private struct None : IWeights
    {
        public static int Count => 0;

        public readonly void Load(ref T weight, ref T otherWeight)
        {
        }

        public readonly void AddRow(ref Pair misses, ref T triangle, int entry)
        {
        }

        public readonly void AddSquares(ref Pair sums, ref T triangle, int entry, ref T slots, ref T otherSlots, int slot)
        {
        }
    }

    private struct Weight<TRest> : IWeights
        where TRest : struct, IWeights
    {
        private Pair _weights;
#pragma warning disable CS0649 // Its methods change it.
        private TRest _rest;
#pragma warning restore CS0649

        public static int Count
        {
            [MethodImpl(AggressiveInlining)]
            get => 1 + TRest.Count;
        }

        [MethodImpl(AggressiveInlining)]
        public void Load(ref T weight, ref T otherWeight)
        {
            _weights.One = weight;
            _weights.Other = otherWeight;
            _rest.Load(ref Unsafe.Add(ref weight, 1), ref Unsafe.Add(ref otherWeight, 1));
        }

        [MethodImpl(AggressiveInlining)]
        public void AddRow(ref Pair misses, ref T triangle, int entry)
        {
            T factor = Unsafe.Add(ref triangle, entry);
            T.MultiplyAdd(out misses.One, in _weights.One, in factor, in misses.One);
            T.MultiplyAdd(out misses.Other, in _weights.Other, in factor, in misses.Other);
            _rest.AddRow(ref misses, ref triangle, entry + 1);
        }

        [MethodImpl(AggressiveInlining)]
        public void AddSquares(ref Pair sums, ref T triangle, int entry, ref T slots, ref T otherSlots, int slot)
        {
            var misses = new Pair { One = Unsafe.Add(ref slots, slot), Other = Unsafe.Add(ref otherSlots, slot) };
            AddRow(ref misses, ref triangle, entry);
            T.MultiplyAdd(out sums.One, in misses.One, in misses.One, in sums.One);
            T.MultiplyAdd(out sums.Other, in misses.Other, in misses.Other, in sums.Other);
            _rest.AddSquares(ref sums, ref triangle, entry + Count, ref slots, ref otherSlots, slot + 1);
        }
    }

    private sealed class Unrolled<TWeights> : NormKernel
        where TWeights : struct, IWeights
    {
        // The upper triangle by rows, with each entry in every lane.
        private readonly NumberBuffer _triangle;
        private readonly nint _firstWeight;

        public Unrolled(LaneBank bank, PackedRows map, NumberBuffer numbers)
            : base(bank, map, numbers)
        {
            _firstWeight = bank.Store.Layout.Starts[0];
            _triangle = new(Entries(TWeights.Count) * T.Count, bank.Precision);
            Span<double> lanes = stackalloc double[T.Count];
            for (int row = 0, entry = 0; row < TWeights.Count; row++)
            {
                int rowStart = Entries(TWeights.Count) - Entries(TWeights.Count - row);
                for (; entry < map.RowEnds[row]; entry++)
                {
                    lanes.Fill(map.Values[entry]);
                    _triangle.Write((rowStart + map.Columns[entry] - row) * T.Count, lanes);
                }
            }
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Measure(int firstBlock, int blocks, double records)
        {
            var call = new Operands
            {
                Weights = ref Unsafe.Add(ref StateOf<T>(firstBlock), _firstWeight),
                Slots = ref SlotsOf<T>(firstBlock),
                Triangle = ref Unsafe.As<double, T>(ref _triangle.First),
                BlockBytes = BlockBytes,
                SlotBytes = SlotBytes,
                Blocks = blocks,
                Records = records,
            };
            KernelRoot.Run<InPairs<TWeights>, Operands>(in call);
        }
    }

    /// <summary>The references are to the first block's.</summary>
    private ref struct Operands
    {
        public ref T Weights;
        public ref T Slots;
        public ref T Triangle;
        public nint BlockBytes;
        public nint SlotBytes;
        public int Blocks;
        public double Records;
    }

    private readonly struct InPairs<TWeights> : IKernel<Operands>
        where TWeights : struct, IWeights
    {
        [MethodImpl(AggressiveInlining)]
        public static void Run(in Operands call)
        {
            ref T first = ref call.Weights;
            ref T slots = ref call.Slots;
            for (int blocks = call.Blocks; blocks > 0; blocks -= 2)
            {
                // An odd block is its own partner.
                ref T otherFirst = ref Unsafe.AddByteOffset(ref first, blocks > 1 ? call.BlockBytes : 0);
                ref T otherSlots = ref Unsafe.AddByteOffset(ref slots, blocks > 1 ? call.SlotBytes : 0);

                TWeights weights = default;
                weights.Load(ref first, ref otherFirst);
                const int Floor = (int)NormSlot.Floor;
                var sums = new Pair { One = Unsafe.Add(ref slots, Floor), Other = Unsafe.Add(ref otherSlots, Floor) };
                weights.AddSquares(ref sums, ref call.Triangle, entry: 0, ref slots, ref otherSlots, (int)NormSlot.Targets);
                NormKernel.Finish(ref slots, sums.One, T.Broadcast(call.Records));
                if (blocks > 1)
                {
                    NormKernel.Finish(ref otherSlots, sums.Other, T.Broadcast(call.Records));
                }

                first = ref Unsafe.AddByteOffset(ref otherFirst, call.BlockBytes);
                slots = ref Unsafe.AddByteOffset(ref otherSlots, call.SlotBytes);
            }
        }
    }
}
