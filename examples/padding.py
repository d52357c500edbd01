"""Feeds PyTorch with planned batches, and counts the padding beside batches of a fixed size.

The sequences are made up. Usage: python3 padding.py
"""

import random

import makespan
import torch
from torch.nn.utils.rnn import pad_sequence
from torch.utils.data import DataLoader

CAPACITY, LONGEST = 4096, 512

chance = random.Random(1)
lengths = [min(int(chance.lognormvariate(4, 0.8)) + 1, LONGEST) for _ in range(20_000)]
sequences = [torch.ones(length) for length in lengths]

plan = makespan.batch(lengths, capacity=CAPACITY, padded=True, reorder=True)
for title, loader in {
    "fixed size": DataLoader(sequences, batch_size=CAPACITY // LONGEST, collate_fn=pad_sequence),
    "planned": DataLoader(sequences, batch_sampler=plan.batches, collate_fn=pad_sequence),
}.items():
    sizes = [batch.numel() for batch in loader]
    print(f"{title}: {len(sizes)} batches of up to {max(sizes)} cells, {1 - sum(lengths) / sum(sizes):.1%} padding")
