import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { followWallet } from '../store/wallet-store';
import '../styles/index.css';

export function mount(screen: ReactNode): void {
  followWallet();
  const root = document.body.appendChild(document.createElement('div'));
  root.className = 'root';
  createRoot(root).render(<StrictMode>{screen}</StrictMode>);
}
