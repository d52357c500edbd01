"""Trains a small model in two processes, with batches from makespan.BatchSampler.

The sequences are made up. It fails unless each epoch gives every sequence once, and the ranks end with
the same model. Usage: python3 distributed.py
"""

import os
import random
import tempfile
from datetime import timedelta

import makespan
import torch
from torch import distributed
from torch.nn.parallel import DistributedDataParallel
from torch.nn.utils.rnn import pad_sequence
from torch.utils.data import DataLoader

RANKS, CAPACITY = 2, 4096


def collate(samples):
    numbers, sequences = zip(*samples)
    return numbers, pad_sequence(sequences, batch_first=True)


def from_every_rank(value):
    values = [None] * RANKS
    distributed.all_gather_object(values, value)
    return values


def train(rank, meeting_file):
    distributed.init_process_group("gloo", f"file://{meeting_file}", timedelta(minutes=1), RANKS, rank)
    chance = random.Random(1)
    lengths = [min(int(chance.lognormvariate(4, 0.8)) + 1, 512) for _ in range(5003)]
    dataset = [(number, torch.ones(length, 1)) for number, length in enumerate(lengths)]

    sampler = makespan.BatchSampler(lengths, capacity=CAPACITY, rank=rank, world_size=RANKS)
    loader = DataLoader(dataset, batch_sampler=sampler, collate_fn=collate)
    model = DistributedDataParallel(torch.nn.Linear(1, 1))
    optimizer = torch.optim.SGD(model.parameters(), lr=0.01)

    for epoch in range(3):
        sampler.set_epoch(epoch)
        seen, cells = [], []
        for numbers, batch in loader:
            optimizer.zero_grad()
            model(batch).square().mean().backward()  # waits for the other rank
            optimizer.step()
            seen += numbers
            cells.append(batch.numel())

        assert sorted(sum(from_every_rank(seen), [])) == list(range(len(dataset)))
        assert len(set(from_every_rank(model.module.weight.item()))) == 1
        busy = RANKS * sum(map(max, *from_every_rank(cells)))
        if rank == 0:
            print(f"epoch {epoch}: {len(loader)} steps; {sum(lengths) / busy:.1%} of the ranks' time is real tokens")
    distributed.destroy_process_group()


if __name__ == "__main__":
    os.environ.setdefault("GLOO_SOCKET_IFNAME", "lo0" if os.uname().sysname == "Darwin" else "lo")
    with tempfile.TemporaryDirectory() as folder:
        torch.multiprocessing.spawn(train, (f"{folder}/meeting",), RANKS)
